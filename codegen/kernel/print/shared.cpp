#include "codegen/kernel/print/shared.hpp"

namespace flx::kernel {
namespace {

/// A complex cell is two doubles.
std::string c_type(Element element) {
  return element == Element::Integer ? "int64_t" : element == Element::Boolean ? "bool" : "double";
}

class CPrinter {
public:
  explicit CPrinter(const PrintedHeader& header) : scope_("::" + header.name_space + "::") {
    prefix_ = replaced(header.name_space, "::", "_");
    prefix_ += prefix_.ends_with('_') ? "" : "_";
  }

  void add_constant(const Kernel& kernel, const std::string& name) {
    const std::size_t size = scalars_of(kernel.results).size();
    const Element element = kernel.results[0].element;
    const std::string value = scope_ + name;
    Texts scalars;
    for (std::size_t i = 0; i < size; ++i) {
      const bool is_complex = element == Element::Complex;
      scalars.push_back(
          (kernel.returns_matrix() ? fmt::format("{}[{}]", value, is_complex ? i / 2 : i) : value) +
          (!is_complex  ? ""
           : i % 2 == 0 ? ".real()"
                        : ".imag()"));
    }
    const bool is_array = kernel.returns_matrix() || size > 1;
    const std::string declaration = fmt::format("extern const {} {}{}{}", c_type(element), prefix_, name,
                                                is_array ? fmt::format("[{}]", size) : "");
    declarations += comment_lines(kernel.comment, "//") + declaration + ";\n\n";
    definitions += "FLUXION_EXPORT " + declaration +
                   (is_array ? wrapped(" = {", scalars, "};\n\n") : " = " + value + ";\n\n");
  }

  void add_function(const Signature& signature) {
    declarations += description(signature, "//");
    add_point_form(signature);
    if (signature.has_flat_many())
      add_flat_form(signature);
    if (signature.has_table_many())
      define("void", signature.many + "_table",
             {"const double* const* inputs", "double* const* outputs", "size_t count"},
             scope_ + signature.many + "<double>(inputs, outputs, count);\n");
    declarations += "\n";
  }

  std::string declarations;
  std::string definitions;

private:
  void define(const std::string& returned, const std::string& name, const Texts& parameters,
              const std::string& body) {
    const std::string head =
        wrapped(returned + " " + prefix_ + name + "(", parameters, parameters.empty() ? "void)" : ")");
    declarations += head + ";\n";
    definitions += "FLUXION_EXPORT " + head + " {\n" + indented(body) + "}\n\n";
  }

  static std::string pointer(Element element, const std::string& name, const char* qualifier) {
    return element != Element::Complex
               ? name
               : fmt::format("reinterpret_cast<{}std::complex<double>*>({})", qualifier, name);
  }

  void add_point_form(const Signature& signature) {
    const Kernel& kernel = signature.kernel;
    Texts parameters;
    Texts arguments;
    for (std::size_t i = 0; i < kernel.parameters.size(); ++i) {
      const Block& block = kernel.parameters[i];
      const std::string& name = signature.parameters[i];
      const bool by_pointer = block.is_matrix || block.element == Element::Complex;
      parameters.push_back(by_pointer ? "const " + c_type(block.element) + "* " + name
                                      : c_type(block.element) + " " + name);
      const std::string cells = pointer(block.element, name, "const ");
      if (block.is_matrix && !kernel.returns_matrix())
        arguments.push_back(fmt::format("copied<{}>({})", block.cells(), cells));
      else
        arguments.push_back(by_pointer && !block.is_matrix ? "*" + cells : cells);
    }
    const Element element = kernel.results[0].element;
    const bool returns_value = !kernel.returns_matrix() && element != Element::Complex;
    for (std::size_t i = 0; i < kernel.results.size() && !returns_value; ++i) {
      parameters.push_back(c_type(element) + "* " + signature.results[i]);
      if (kernel.returns_matrix())
        arguments.push_back(pointer(element, signature.results[i], ""));
    }
    const std::string start = returns_value ? "return "
                              : kernel.returns_matrix()
                                  ? ""
                                  : "*" + pointer(element, signature.results[0], "") + " = ";
    define(returns_value ? c_type(element) : "void", signature.function, parameters,
           wrapped(start + scope_ + signature.function + "<double>(", arguments, ");\n"));
  }

  void add_flat_form(const Signature& signature) {
    Texts parameters;
    Texts arguments;
    const auto elements = cell_elements(signature.kernel.parameters);
    for (std::size_t i = 0; i < elements.size(); ++i) {
      parameters.push_back("const " + c_type(elements[i]) + "* " + signature.input_cells[i]);
      arguments.push_back(pointer(elements[i], signature.input_cells[i], "const "));
    }
    for (const std::string& name : signature.output_cells) {
      parameters.push_back(c_type(signature.kernel.results[0].element) + "* " + name);
      arguments.push_back(pointer(signature.kernel.results[0].element, name, ""));
    }
    arguments.push_back(Names(signature.cell_names).unique("count"));
    parameters.push_back("size_t " + arguments.back());
    define("void", signature.many, parameters,
           wrapped(scope_ + signature.many + "<double>(", arguments, ");\n"));
  }

  std::string scope_;
  std::string prefix_;
};

} // namespace

CInterface print_c_interface(const std::vector<Kernel>& kernels, const PrintedHeader& header,
                             const std::string& origin) {
  CPrinter printer(header);
  Names reserved;
  for (const char* name : {"copied", "I", "complex", "imaginary"})
    reserved.reserve(name);
  for (std::size_t i = 0; i < kernels.size(); ++i) {
    const auto& [name, many] = header.names[i];
    if (kernels[i].is_constant)
      printer.add_constant(kernels[i], name);
    else
      printer.add_function(Signature(kernels[i], name, many, reserved));
  }

  const std::string source = fmt::format(R"(#define FLUXION_LIBMVEC
#define FLUXION_DISPATCH
{}
#define FLUXION_EXPORT __attribute__((visibility("default")))
using std::int64_t, std::size_t;

template <size_t Size, class Cell> static std::array<Cell, Size> copied(const Cell* cells) {{
  std::array<Cell, Size> array;
  for (size_t i = 0; i < Size; ++i)
    array[i] = cells[i];
  return array;
}}

extern "C" {{

{}}}
)",
                                         header.text, printer.definitions);
  const std::string c_header = fmt::format(
      R"({0}// Matrices are row-major. A complex number is two doubles, the real part first. An undefined result is NaN.
// A `_many` function takes an array of `count` values for each cell of its arguments and of its result.

#ifndef FLUXION_C_{1}_H
#define FLUXION_C_{1}_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {{
#endif

{2}#ifdef __cplusplus
}}
#endif

#endif
)",
      comment_lines("Made by fluxc from " + origin + ". Edit that file, not this one.", "//"),
      upper_case(replaced(header.name_space, "::", "_")), printer.declarations);
  return {source, c_header};
}

} // namespace flx::kernel
