#include "runtime/print/value.hpp"

#include "runtime/expr/function.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/reduce.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/latex_prose.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"

#include <array>

namespace flx {
namespace {

/// Whether any of the characters stands outside all brackets.
bool has_bare(const std::string& text, std::string_view characters) {
  int depth = 0;
  for (const char character : text) {
    depth += std::string_view("([{").find(character) != std::string_view::npos ? 1 : 0;
    depth -= std::string_view(")]}").find(character) != std::string_view::npos ? 1 : 0;
    if (depth == 0 && characters.find(character) != std::string_view::npos)
      return true;
  }
  return false;
}

std::string matrix_text(const Matrix& matrix, Format format) {
  const bool latex = format == Format::Latex;
  constexpr std::size_t most_bmatrix_columns = 10;
  const bool is_wide = matrix.columns > most_bmatrix_columns;
  const std::string opening =
      is_wide ? "\\left[\\begin{array}{*{" + std::to_string(matrix.columns) + "}{c}} " : "\\begin{bmatrix} ";
  const char* closing = is_wide ? " \\end{array}\\right]" : " \\end{bmatrix}";
  std::string text = latex ? opening : "[";
  for (std::size_t index = 0; index < matrix.cells.size(); ++index) {
    if (index > 0)
      text += index % matrix.columns == 0 ? (latex ? " \\\\ " : " | ") : (latex ? " & " : " ");
    const std::string cell = to_string(matrix.cells[index], format);
    text += !latex && has_bare(cell, " |") ? "(" + cell + ")" : cell;
  }
  return text + (latex ? closing : "]");
}

std::string error_text(const Error& error) {
  static constexpr std::array kinds{"Undefined: ", "Indeterminate: ", "Overflow: "};
  return kinds[static_cast<std::size_t>(error.kind)] + error.reason;
}

/// A formula that the reductions cannot finish on is shown as it stands.
Expr reduced(const Expr& formula) {
  try {
    return with_integrals_in_digits(reduce(formula));
  } catch (const MathError&) {
    return formula;
  }
}

} // namespace

std::string to_string(const Value& value, Format format) {
  spend();
  const auto prose = [&](const std::string& text) {
    return format == Format::Latex ? latex_prose(text) : text;
  };
  switch (value.kind()) {
  case ValueKind::Scalar:
  case ValueKind::Boolean:
    return to_string(reduced(value.formula()), format);
  case ValueKind::Matrix:
    return matrix_text(value.as<Matrix>(), format);
  case ValueKind::Set:
  case ValueKind::Sequence:
    return value.as<Collection>().text(format);
  case ValueKind::Function:
    return to_string(formula_of(value), format);
  case ValueKind::Cardinal:
    return prose(value.as<Cardinal>().countable ? "countable" : "uncountable");
  case ValueKind::Text:
    return format == Format::Latex ? value.as<Text>().latex : value.as<Text>().text;
  case ValueKind::Error:
    break;
  }
  return prose(error_text(value.as<Error>()));
}

std::string operand_text(const Value& value, Format format) {
  const std::string text = to_string(value, format);
  if (!has_bare(text, " -*/^|") || (format == Format::Latex && text.starts_with("\\left\\{") &&
                                    text.find("\\right\\}") + 8 == text.size()))
    return text;
  return format == Format::Latex ? "\\left(" + text + "\\right)" : "(" + text + ")";
}

std::string brief_text(const Value& value) {
  constexpr std::size_t longest = 60;
  constexpr std::uint64_t steps = 100'000;
  const std::string text = within_budget(steps, [&] { return to_string(value); });
  return text.empty() || text.size() > longest ? describe(value) : text;
}

} // namespace flx
