#include "codegen/kernel/print/signature.hpp"

#include "codegen/kernel/print/functions.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

/// The least that the C++ standard asks a compiler to allow.
constexpr std::size_t most_parameters = 256;

Texts name_blocks(const std::vector<Block>& blocks, Names& names) {
  Texts found;
  for (const Block& block : blocks)
    found.push_back(names.unique(block.name));
  return found;
}

Texts name_cells(const std::vector<Block>& blocks, Names& names) {
  Texts found;
  for (const Block& block : blocks)
    for (std::size_t cell = 0; cell < block.cells(); ++cell)
      found.push_back(names.unique(cell_name(block, cell)));
  return found;
}

std::string shape_of(const Block& block) {
  const char* element = block.element == Element::Real      ? "real"
                        : block.element == Element::Integer ? "integer"
                        : block.element == Element::Complex ? "complex"
                                                            : "boolean";
  return block.is_matrix ? fmt::format("{} x {} {}", block.rows, block.columns, element) : element;
}

} // namespace

Signature::Signature(const Kernel& kernel_, const std::string& function_, const std::string& many_,
                     const Names& reserved)
    : kernel(kernel_), function(function_), many(many_), names(&reserved), cell_names(&reserved) {
  parameters = name_blocks(kernel.parameters, names);
  results = name_blocks(kernel.results, names);
  input_cells = name_cells(kernel.parameters, cell_names);
  output_cells = name_cells(kernel.results, cell_names);
}

bool Signature::is_all_real() const {
  const auto is_real = [](const Block& block) { return block.element == Element::Real; };
  return std::all_of(kernel.parameters.begin(), kernel.parameters.end(), is_real) &&
         is_real(kernel.results[0]);
}

bool Signature::deduces_type() const {
  return std::any_of(kernel.parameters.begin(), kernel.parameters.end(), [](const Block& block) {
    return block.element == Element::Real || block.element == Element::Complex;
  });
}

bool Signature::has_flat_many() const {
  return !kernel.parameters.empty() &&
         (input_cells.size() + output_cells.size() < most_parameters || !is_all_real());
}

std::string element_type(Element element, const std::string& real) {
  switch (element) {
  case Element::Integer:
    return "std::int64_t";
  case Element::Complex:
    return "std::complex<" + real + ">";
  case Element::Boolean:
    return "bool";
  default:
    return real;
  }
}

std::vector<Element> cell_elements(const std::vector<Block>& blocks) {
  std::vector<Element> elements;
  for (const Block& block : blocks)
    elements.insert(elements.end(), block.cells(), block.element);
  return elements;
}

std::string description(const Signature& signature, std::string_view marker) {
  const Kernel& kernel = signature.kernel;
  std::string text =
      kernel.comment.empty() ? "" : kernel.comment + (kernel.comment.ends_with('\n') ? "\n" : "\n\n");
  for (std::size_t i = 0; i < kernel.parameters.size(); ++i)
    text += fmt::format("  {}: {}\n", signature.parameters[i], shape_of(kernel.parameters[i]));
  for (std::size_t i = 0; i < kernel.results.size(); ++i)
    text += fmt::format("  -> {}{}\n", kernel.returns_matrix() ? signature.results[i] + ": " : "",
                        shape_of(kernel.results[i]));
  return comment_lines(text + operation_count(kernel), marker);
}

} // namespace flx::kernel
