// The `_many` forms of a header's functions.

#include "codegen/kernel/print/header.hpp"

namespace flx::kernel {
namespace {

class ManyPrinter {
public:
  ManyPrinter(const Signature& signature, const std::string& function, const std::string& lanes)
      : signature_(signature), kernel_(signature.kernel), function_(function),
        lanes_(lanes.empty() ? "" : "detail::" + lanes) {}

  /// Takes two tables of pointers.
  std::string table_form() {
    std::string point;
    Texts arguments;
    std::size_t first = 0;
    for (const Block& block : kernel_.parameters) {
      const std::string name = fmt::format("argument{}", arguments.size());
      if (block.is_matrix)
        point += fmt::format("std::array<T, {0}> {1};\nfor (std::size_t {2} = 0; {2} < {0}; ++{2})\n"
                             "  {1}[{2}] = {3}[{4} + {2}][{5}];\n",
                             block.cells(), name, cell_, in_, first, index_);
      arguments.push_back(block.is_matrix ? name : fmt::format("{}[{}][{}]", in_, first, index_));
      first += block.cells();
    }
    if (kernel_.returns_matrix())
      point +=
          wrapped("const auto " + result_ + " = " + function_ + "<T>(", arguments, ");\n") +
          fmt::format("for (std::size_t {0} = 0; {0} < {1}.size(); ++{0})\n  {2}[{0}][{3}] = {1}[{0}];\n",
                      cell_, result_, out_, index_);
    else
      point += wrapped(fmt::format("{}[0][{}] = {}<T>(", out_, index_, function_), arguments, ");\n");
    const std::string on_lanes =
        fmt::format("flx::lanes::run_arrays<{0}>(flx::lanes::widest<{0}, T>(), {1}, {2}, {3});\n", lanes_,
                    in_, out_, count_);
    return fmt::format(
        "/// `{}` at `{}` points, with one array for each of its {} inputs and {} outputs.\n"
        "template <class T> void {}(const T* const* {}, T* const* {}, std::size_t {}) {{\n{}}}\n\n",
        signature_.function, count_, signature_.input_cells.size(), signature_.output_cells.size(),
        signature_.many, in_, out_, count_, indented(either_way(on_lanes, point)));
  }

  /// Takes a pointer a cell.
  std::string flat_form() {
    Texts parameters;
    const auto input_elements = cell_elements(kernel_.parameters);
    for (std::size_t i = 0; i < input_elements.size(); ++i)
      parameters.push_back("const " + element_type(input_elements[i], "T") + "* " +
                           signature_.input_cells[i]);
    for (const std::string& name : signature_.output_cells)
      parameters.push_back(element_type(kernel_.results[0].element, "T") + "* " + name);
    parameters.push_back("std::size_t " + count_);
    const std::string qualifier = function_.substr(0, function_.size() - signature_.function.size());
    const std::string body =
        !signature_.has_table_many()
            ? either_way(staged(), flat_point())
            : wrapped("const T* const " + in_ + "[] = {", signature_.input_cells, "};\n") +
                  wrapped("T* const " + out_ + "[] = {", signature_.output_cells, "};\n") +
                  fmt::format("{}{}<T>({}, {}, {});\n", qualifier, signature_.many, in_, out_, count_);
    return fmt::format("/// `{}` at `{}` points.\n", signature_.function, count_) +
           wrapped("template <class T = double> void " + signature_.many + "(", parameters, ") {\n") +
           indented(body) + "}\n\n";
  }

private:
  std::string either_way(const std::string& on_lanes, const std::string& point) const {
    const std::string loop = fmt::format("for (std::size_t {0} = 0; {0} < {1}; ++{0}) {{\n{2}}}\n", index_,
                                         count_, indented(point));
    if (lanes_.empty())
      return loop;
    Texts tests;
    const auto elements = cell_elements(kernel_.parameters);
    for (std::size_t i = 0; i < elements.size(); ++i)
      if (elements[i] == Element::Integer)
        tests.push_back(fmt::format("flx::lanes::hold<T>({}, {})", signature_.input_cells[i], count_));
    if (!tests.empty())
      return fmt::format("if constexpr (flx::has_lanes<T>) {{\n  if ({}) {{\n{}  }}\n}}\n{}",
                         joined(tests, " && "), indented(indented(on_lanes + "return;\n")), loop);
    return "if constexpr (flx::has_lanes<T>) {\n" + indented(on_lanes) + "} else {\n" + indented(loop) +
           "}\n";
  }

  std::string flat_point() const {
    Texts arguments;
    auto name = signature_.input_cells.begin();
    for (const Block& block : kernel_.parameters) {
      Texts cells;
      while (cells.size() < block.cells())
        cells.push_back(*name++ + "[" + index_ + "]");
      arguments.push_back(block.is_matrix ? wrapped("{{", cells, "}}") : cells[0]);
    }
    std::string text = wrapped("const auto " + result_ + " = " + function_ + "<T>(", arguments, ");\n");
    for (std::size_t i = 0; i < signature_.output_cells.size(); ++i)
      text += fmt::format("{}[{}] = {}{};\n", signature_.output_cells[i], index_, result_,
                          kernel_.returns_matrix() ? fmt::format("[{}]", i) : "");
    return text;
  }

  /// Lanes hold only real numbers, so other cells are converted on the way in and out.
  std::string staged() const {
    std::size_t column = 0;
    const auto next = [&](const std::string& table) {
      return fmt::format("{}[{}][{}]", table, column++, cell_);
    };
    std::string read;
    const auto elements = cell_elements(kernel_.parameters);
    for (std::size_t i = 0; i < elements.size(); ++i) {
      const std::string cell = signature_.input_cells[i] + "[" + index_ + "]";
      if (elements[i] == Element::Complex)
        for (const char* part : {".real();\n", ".imag();\n"})
          read += next(in_) + " = " + cell + part;
      else
        read += next(in_) + " = " + (elements[i] == Element::Real ? cell : "static_cast<T>(" + cell + ")") +
                ";\n";
    }
    column = 0;
    std::string write;
    for (const std::string& name : signature_.output_cells) {
      std::string value = next(out_);
      if (kernel_.results[0].element == Element::Complex)
        value = fmt::format("{{{}, {}}}", value, next(out_));
      write += fmt::format("{}[{}] = {}{};\n", name, index_, value,
                           kernel_.results[0].element == Element::Boolean ? " != 0" : "");
    }
    const auto lambda = [&](const std::string& table, const std::string& body) {
      return indented(indented(fmt::format("[&](std::size_t {}, T* const* {}, std::size_t {}) {{\n{}}}",
                                           index_, table, cell_, indented(body))));
    };
    std::string first = lambda(in_, read);
    std::string second = lambda(out_, write);
    first.pop_back();
    second.pop_back();
    return fmt::format(
        "flx::lanes::run_staged<{0}>(\n    flx::lanes::widest<{0}, T>(), 0, {1},\n{2},\n{3});\n", lanes_,
        count_, first, second);
  }

  const Signature& signature_;
  const Kernel& kernel_;
  std::string function_;
  std::string lanes_;
  Names names_ = signature_.cell_names;
  std::string count_ = names_.unique("count");
  std::string in_ = names_.unique("inputs");
  std::string out_ = names_.unique("outputs");
  std::string index_ = names_.unique("i");
  std::string cell_ = names_.unique("k");
  std::string result_ = names_.unique("result");
};

} // namespace

std::string many_functions(const Signature& signature, const std::string& qualified_function,
                           const std::string& lanes) {
  ManyPrinter printer(signature, qualified_function, lanes);
  const std::string table_form = signature.has_table_many() ? printer.table_form() : "";
  return table_form + (signature.has_flat_many() ? printer.flat_form() : "");
}

} // namespace flx::kernel
