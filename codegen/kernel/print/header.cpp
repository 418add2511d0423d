#include "codegen/kernel/print/header.hpp"

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/print/functions.hpp"
#include "codegen/kernel/print/literal.hpp"
#include "runtime/support/hash.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

enum class Matrices : bool { Arrays, Pointers };

std::string array_type(Element element, std::size_t cells, const std::string& real) {
  return fmt::format("std::array<{}, {}>", element_type(element, real), cells);
}

std::string result_type(const Kernel& kernel, const std::string& real) {
  const Element element = kernel.results[0].element;
  return kernel.returns_matrix() ? array_type(element, cell_elements(kernel.results).size(), real)
                                 : element_type(element, real);
}

/// Writes the overloads of one exported function.
class FunctionPrinter {
public:
  FunctionPrinter(const Signature& signature, std::string qualified_name, FileScope& file)
      : signature_(signature), kernel_(signature.kernel), qualified_name_(std::move(qualified_name)),
        file_(file) {}

  std::string overloads() {
    std::string text = description(signature_, "///") + definition();
    if (kernel_.returns_matrix())
      text += "\n" + array_form();
    if (signature_.deduces_type()) {
      text += "\n" + double_form(Matrices::Arrays);
      text += kernel_.returns_matrix() ? double_form(Matrices::Pointers) : "";
    }
    return text + "\n";
  }

private:
  Texts parameters(Matrices matrices, const std::string& real) const {
    Texts found;
    for (std::size_t i = 0; i < kernel_.parameters.size(); ++i) {
      const Block& block = kernel_.parameters[i];
      const std::string element = element_type(block.element, real);
      const std::string type = !block.is_matrix ? element
                               : matrices == Matrices::Pointers
                                   ? "const " + element + "*"
                                   : "const " + array_type(block.element, block.cells(), real) + "&";
      found.push_back(type + " " + signature_.parameters[i]);
    }
    // A null block does not say what T is.
    const bool may_be_null = kernel_.results.size() > 1 && signature_.deduces_type() && real == "T";
    for (std::size_t i = 0; i < kernel_.results.size() && matrices == Matrices::Pointers; ++i)
      found.push_back(element_type(kernel_.results[i].element, may_be_null ? "flx::Same<T>" : real) + "* " +
                      signature_.results[i]);
    return found;
  }

  std::string head(const std::string& returned, const Texts& parameters) const {
    return wrapped("template <class T = double, flx::IfReal<T> = 0>\n" + returned + " " +
                       signature_.function + "(",
                   parameters, ") {\n");
  }

  void load_parameters(BodyWriter& body, Texts& declarations) const {
    for (std::size_t i = 0; i < kernel_.parameters.size(); ++i) {
      const Block& block = kernel_.parameters[i];
      const std::string& name = signature_.parameters[i];
      const bool is_complex = block.element == Element::Complex;
      if (std::none_of(block.scalars.begin(), block.scalars.end(), [&](Node n) { return body.uses(n); }))
        declarations[i].insert(0, "[[maybe_unused]] ");
      if (!block.is_matrix && !is_complex)
        body.bind(block.scalars[0], {name});
      else
        for (std::size_t k = 0; k < block.scalars.size(); ++k) {
          const std::string cell =
              block.is_matrix ? fmt::format("{}[{}]", name, is_complex ? k / 2 : k) : name;
          body.load(block.scalars[k], scalar_name(block, k),
                    cell + (!is_complex  ? ""
                            : k % 2 == 0 ? ".real()"
                                         : ".imag()"));
        }
    }
  }

  static std::string cell_value(BodyWriter& body, const Block& block, std::size_t cell) {
    if (block.element != Element::Complex)
      return body.value(block.scalars[cell]);
    const std::string re = body.value(block.scalars[2 * cell]);
    return "std::complex<T>(" + re + ", " + body.value(block.scalars[2 * cell + 1]) + ")";
  }

  void store_block(FunctionScope& scope, BodyWriter& body, std::size_t index) const {
    const Block& block = kernel_.results[index];
    for (const std::size_t cell : store_order(block.scalars, block.scalars.size() / block.cells()))
      body.write(
          fmt::format("{}[{}] = {};\n", signature_.results[index], cell, cell_value(body, block, cell)));
    if (has_nan_cells(block, file_))
      limit_to_domain(scope, body, block, signature_.results[index]);
  }

  void store_optional_blocks(FunctionScope& scope, BodyWriter& body) const {
    const Texts& names = signature_.results;
    for (std::size_t i = 0; i < names.size(); ++i) {
      const Texts rest(names.begin() + static_cast<std::ptrdiff_t>(i), names.end());
      if (i > 0 && rest.size() > 1)
        body.write("if (!" + joined(rest, " && !") + ")\n  return;\n");
      body.begin(i);
      body.write("if (" + names[i] + ") {\n" + body.nested([&] { store_block(scope, body, i); }) + "}\n");
    }
  }

  std::string definition() {
    FunctionScope scope = file_.function();
    scope.names = signature_.names;
    std::vector<Stage> stages;
    stages.reserve(kernel_.results.size());
    for (const Block& block : kernel_.results)
      stages.push_back({roots_for({block}, file_), kernel_.results.size() > 1});
    BodyWriter body(scope, stages);
    Texts declarations = parameters(kernel_.returns_matrix() ? Matrices::Pointers : Matrices::Arrays, "T");
    load_parameters(body, declarations);
    if (kernel_.results.size() > 1) {
      store_optional_blocks(scope, body);
    } else {
      body.begin(0);
      if (kernel_.returns_matrix())
        store_block(scope, body, 0);
      else
        body.write("return " + cell_value(body, kernel_.results[0], 0) + ";\n");
    }
    return head(kernel_.returns_matrix() ? "void" : result_type(kernel_, "T"), declarations) +
           indented(complete_body(file_, scope, body)) + "}\n";
  }

  std::string array_form() const {
    Names names = signature_.names;
    const std::string result = names.unique("result");
    Texts arguments;
    for (std::size_t i = 0; i < kernel_.parameters.size(); ++i)
      arguments.push_back(signature_.parameters[i] + (kernel_.parameters[i].is_matrix ? ".data()" : ""));
    std::size_t offset = 0;
    for (const Block& block : kernel_.results) {
      arguments.push_back(result + ".data()" + (offset == 0 ? "" : " + " + std::to_string(offset)));
      offset += block.cells();
    }
    const std::string type = result_type(kernel_, "T");
    return head(type, parameters(Matrices::Arrays, "T")) +
           indented(fmt::format("{} {};\n{}return {};\n", type, result,
                                wrapped(qualified_name_ + "<T>(", arguments, ");\n"), result)) +
           "}\n";
  }

  /// For integers and mixed arguments. It is a template so that it costs nothing until it is called.
  std::string double_form(Matrices matrices) const {
    Texts arguments = signature_.parameters;
    if (matrices == Matrices::Pointers)
      arguments.insert(arguments.end(), signature_.results.begin(), signature_.results.end());
    const std::string returned = matrices == Matrices::Pointers ? "void" : result_type(kernel_, "double");
    return wrapped("template <int = 0> " + returned + " " + signature_.function + "(",
                   parameters(matrices, "double"), ") {\n") +
           indented(wrapped("return " + qualified_name_ + "<double>(", arguments, ");\n")) + "}\n";
  }

  const Signature& signature_;
  const Kernel& kernel_;
  std::string qualified_name_;
  FileScope& file_;
};

std::string constant_scalar(Node node) {
  if (node->type == Type::Boolean)
    return is_true(node) ? "true" : "false";
  if (node.is(Op::Constant))
    return double_literal(node->value);
  if (node.is(Op::Undefined))
    return "flx::builtin_nan<double>";
  return node.is(Op::Negate) ? "-flx::builtin_infinity<double>" : "flx::builtin_infinity<double>";
}

std::string constant_definition(const Kernel& kernel, const std::string& name) {
  const Nodes scalars = scalars_of(kernel.results);
  const bool is_complex = kernel.results[0].element == Element::Complex;
  Texts cells;
  for (std::size_t i = 0; i < scalars.size(); i += is_complex ? 2 : 1)
    cells.push_back(is_complex
                        ? "{" + constant_scalar(scalars[i]) + ", " + constant_scalar(scalars[i + 1]) + "}"
                        : constant_scalar(scalars[i]));
  const std::string start = fmt::format("inline constexpr {} {} = ", result_type(kernel, "double"), name);
  return comment_lines(kernel.comment, "///") +
         (kernel.returns_matrix() ? wrapped(start + "{{", cells, "}};\n\n") : start + cells[0] + ";\n\n");
}

std::string namespace_name(const std::string& wanted) {
  Texts parts;
  for (std::size_t start = 0; start <= wanted.size();) {
    const std::size_t end = std::min(wanted.find("::", start), wanted.size());
    const std::string part = wanted.substr(start, end - start);
    parts.push_back(parts.empty() ? global_identifier(part) : identifier(part));
    start = end + 2;
  }
  return joined(parts, "::");
}

bool uses_complex(const Kernel& kernel) {
  const auto is_complex = [](const Block& block) { return block.element == Element::Complex; };
  return is_complex(kernel.results[0]) ||
         std::any_of(kernel.parameters.begin(), kernel.parameters.end(), is_complex);
}

} // namespace

PrintedHeader print_header(const std::vector<Kernel>& kernels, const std::string& name_space,
                           const std::string& origin) {
  PrintedHeader header{"", namespace_name(name_space)};
  FileScope file(false);
  Names members;
  for (const Kernel& kernel : kernels) {
    header.names.emplace_back(members.unique(kernel.name), "");
    if (kernel.is_constant)
      file.variables.reserve(header.names.back().first);
  }

  std::string functions;
  std::string array_forms;
  for (std::size_t i = 0; i < kernels.size(); ++i) {
    const Kernel& kernel = kernels[i];
    auto& [name, many] = header.names[i];
    if (kernel.is_constant) {
      functions += constant_definition(kernel, name);
      continue;
    }
    many = members.unique(kernel.name + "_many");
    const auto in_detail = [](const std::string& text) {
      return text.empty() ? "" : "namespace detail {\n\n" + text + "} // namespace detail\n\n";
    };
    const Signature signature(kernel, name, many, file.variables);
    const std::string qualified_name = "::" + header.name_space + "::" + name;
    functions += in_detail(recursive_functions(kernel, name, file));
    functions += FunctionPrinter(signature, qualified_name, file).overloads();
    const std::string lanes = runs_on_lanes(kernel) ? file.details.unique(name + "_lanes") : "";
    array_forms += lanes.empty() ? "" : in_detail(lanes_kernel(kernel, lanes, file));
    array_forms += many_functions(signature, qualified_name, lanes);
  }

  const std::string code =
      fmt::format("{0}\n{1}namespace {2} {{\n\nnamespace flx = ::{3};\n\n{4}{5}}} // namespace {2}\n\n{6}",
                  begin_vector_code, file.helpers.text(Helpers::Library::Standard), header.name_space,
                  Helpers::name_space(), functions, array_forms, end_vector_code);
  const bool has_complex = std::any_of(kernels.begin(), kernels.end(), uses_complex);
  header.text = fmt::format("{0}\n#ifndef FLUXION_HEADER_{1:016X}\n#define FLUXION_HEADER_{1:016X}\n\n"
                            "#include <array>\n#include <cmath>\n{2}#include <cstddef>\n#include <cstdint>\n"
                            "#include <limits>\n\n{3}\n#endif\n",
                            comment_lines("Made by fluxc from " + origin +
                                              ". Edit that file, not this one.\n"
                                              "Helpers come first; the functions are in namespace " +
                                              header.name_space + ". Matrices are row-major.",
                                          "//"),
                            hash_text(code), has_complex ? "#include <complex>\n" : "", code);
  return header;
}

} // namespace flx::kernel
