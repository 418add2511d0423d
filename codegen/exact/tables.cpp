#include "codegen/exact/tables.hpp"

#include "runtime/expr/functions/foreign.hpp"

#include <fmt/format.h>

namespace flx::exact {

std::string Tables::global(const frontend::GlobalName& name) {
  std::string& identifier = globals_[&name];
  if (identifier.empty()) {
    identifier = global_identifiers_.make(name.module.empty() ? name.name : name.module + "_" + name.name);
    global_lines_ += fmt::format("Global {}({}{});\n", identifier, string_literal(name.name),
                                 name.builtin ? ", " + builtin(name.name) : "");
  }
  return "global::" + identifier;
}

std::string Tables::builtin(const std::string& name) {
  std::string& identifier = builtins_[name];
  if (identifier.empty())
    identifier = builtin_identifiers_.make(name);
  return "fluxion::" + identifier;
}

std::string Tables::foreign(const ForeignFunction& function) {
  if (!builtins_.contains(function.name))
    foreign_functions_.push_back(&function);
  return builtin(function.name);
}

std::size_t Tables::site(Span span) {
  if (span.begin == 0)
    return 0;
  const auto [entry, is_new] = site_numbers_.emplace(span.place(), site_numbers_.size() + 1);
  if (is_new) {
    const Excerpt excerpt = program_.sources.excerpt(span);
    const auto [line, is_new_line] = line_numbers_.emplace(excerpt.text.data(), line_numbers_.size());
    if (is_new_line)
      line_rows_ += fmt::format("    {{{}, {}, {}}},\n", string_literal(excerpt.file), excerpt.line,
                                string_literal(excerpt.text));
    site_rows_ += fmt::format("{}{{{}, {}, {}}},", site_numbers_.size() % 6 == 1 ? "\n    " : " ",
                              line->second, excerpt.begin, excerpt.end);
  }
  return entry->second;
}

std::string Tables::declarations() const {
  std::string text;
  for (const auto& [name, identifier] : builtins_)
    if (const ForeignFunction* function = find_foreign(name))
      text += fmt::format("const Value {} = literal::foreign({}, {});\n", identifier, string_literal(name),
                          function->arity);
    else
      text += fmt::format("const Value {} = builtin({});\n", identifier, string_literal(name));
  const auto enclose = [](const char* name, const std::string& lines) {
    return lines.empty() ? lines : fmt::format("namespace {0} {{\n{1}}} // namespace {0}\n\n", name, lines);
  };
  return enclose("fluxion", text) + enclose("global", global_lines_);
}

std::string Tables::source_tables() const {
  if (!has_sites())
    return "";
  return fmt::format("// Where errors are reported: `at(n, ...)` is the n-th site.\nconstexpr SourceLine "
                     "source_lines[] = {{\n{}}};\nconstexpr Site sites[] = {{{}\n}};\n\n",
                     line_rows_, site_rows_);
}

} // namespace flx::exact
