#include "runtime/program/bulk/scalars.hpp"

namespace flx::bulk {
namespace {

std::vector<std::string_view> split_cells(std::string_view text) {
  constexpr std::string_view separators = "[]|,; \t";
  std::vector<std::string_view> cells;
  for (std::size_t start = 0; (start = text.find_first_not_of(separators)) != std::string_view::npos;) {
    text.remove_prefix(start);
    cells.push_back(text.substr(0, text.find_first_of(separators)));
    text.remove_prefix(cells.back().size());
  }
  return cells;
}

/// Where the last term of a sum starts.
std::size_t last_term_start(std::string_view text) {
  int depth = 0;
  for (std::size_t at = text.size(); at-- > 1;) {
    depth += (text[at] == ')') - (text[at] == '(');
    const bool in_exponent = at > 1 && (text[at - 1] | ' ') == 'e' && is_digit(text[at - 2]);
    const bool after_operator = std::string_view("*/^").find(text[at - 1]) != std::string_view::npos;
    if (depth == 0 && (text[at] == '+' || text[at] == '-') && !in_exponent && !after_operator)
      return at;
  }
  return 0;
}

/// Also reads Python's spelling, `(1+2j)`.
void append_complex_parts(std::string_view written, std::vector<std::string>& parts) {
  std::string text;
  for (const char character : written)
    if (!is_blank(character))
      text += character;
  if (text.starts_with('(') && text.find(')') + 1 == text.size())
    text = text.substr(1, text.size() - 2);
  const bool is_imaginary =
      (text.ends_with('i') || text.ends_with('j')) &&
      (text.size() == 1 ||
       std::string_view("0123456789.+-*").find(text[text.size() - 2]) != std::string_view::npos);
  if (!is_imaginary) {
    parts.insert(parts.end(), {std::string(trimmed(written)), "0"});
    return;
  }
  const std::size_t start = last_term_start(text);
  std::string factor = text.substr(start, text.size() - start - 1);
  if (factor.starts_with('+'))
    factor.erase(0, 1);
  if (factor.ends_with('*'))
    factor.pop_back();
  else if (factor.empty() || factor == "-")
    factor += '1';
  parts.insert(parts.end(), {start == 0 ? "0" : text.substr(0, start), factor});
}

} // namespace

std::vector<std::string> scalar_names(const std::string& name, const Port& port) {
  std::vector<std::string> names;
  for (int cell = 0; cell < port.rows * port.columns; ++cell) {
    std::string cell_name = name;
    if (port.rows > 1 && port.columns > 1)
      cell_name += "_" + std::to_string(cell / port.columns) + "_" + std::to_string(cell % port.columns);
    else if (port.is_matrix)
      cell_name += "_" + std::to_string(cell);
    if (port.element == Element::Complex)
      names.insert(names.end(), {cell_name + "_re", cell_name + "_im"});
    else
      names.push_back(cell_name);
  }
  return names;
}

std::vector<std::string> result_names(const ExportedFunction& function, bool splits_complex) {
  const NativeFunction& native = native_form(function);
  std::vector<std::string> names;
  for (int block = 0; block < native.result_count; ++block) {
    const std::string stem = function.name + (native.result_count == 1 ? "" : "_" + std::to_string(block));
    Port port = native.results[block];
    if (!splits_complex)
      port.element = Element::Real;
    for (std::string& name : scalar_names(stem, port))
      names.push_back(std::move(name));
  }
  return names;
}

std::optional<std::vector<std::string>> split_scalars(std::string_view text, const Port& port) {
  std::vector<std::string> scalars;
  for (const std::string_view cell : port.is_matrix ? split_cells(text) : std::vector{text}) {
    if (scalars.size() >= static_cast<std::size_t>(port.scalars()))
      return std::nullopt;
    if (port.element == Element::Complex)
      append_complex_parts(cell, scalars);
    else
      scalars.emplace_back(cell);
  }
  if (scalars.size() != static_cast<std::size_t>(port.scalars()))
    return std::nullopt;
  return scalars;
}

Settings::Settings(std::span<const Assignment> assignments)
    : assignments_(assignments), taken_(assignments.size()) {}

const Assignment* Settings::take(const std::string& name) {
  for (std::size_t index = 0; index < assignments_.size(); ++index) {
    if (assignments_[index].name == name) {
      taken_[index] = true;
      return &assignments_[index];
    }
  }
  return nullptr;
}

std::vector<std::optional<std::string>> Settings::take_for(const Port& port) {
  parameter_names_.emplace_back(port.name);
  const std::vector<std::string> names = scalar_names(port.name, port);
  std::vector<std::optional<std::string>> values(names.size());
  if (const Assignment* whole = take(port.name)) {
    const auto scalars = split_scalars(whole->value, port);
    if (!scalars)
      throw UsageError("--set " + whole->name + " needs " + counted(port.rows * port.columns, "number") +
                       " in brackets, not " + quoted(whole->value));
    values.assign(scalars->begin(), scalars->end());
  }
  for (std::size_t index = 0; index < names.size(); ++index)
    if (const Assignment* single = take(names[index]))
      values[index] = single->value;
  return values;
}

void Settings::check_all_taken() const {
  for (std::size_t index = 0; index < assignments_.size(); ++index)
    if (!taken_[index])
      throw UsageError("--set names " + quoted(assignments_[index].name) + ", which is not a parameter" +
                       (parameter_names_.empty() ? "" : "; there are " + listed(parameter_names_)));
}

} // namespace flx::bulk
