#include "frontend/notation/declarations.hpp"

namespace flx::frontend::notation {

bool is_introduced(const Reading& reading) { return &reading.module != &reading.program.main(); }

Statement new_statement(const Reading& reading, StatementKind kind, Span span) {
  return {.kind = kind, .span = span, .is_introduced = is_introduced(reading)};
}

GlobalName& define_global(const Reading& reading, const std::string& name, const Token& place) {
  GlobalName& global = reading.program.global(reading.module, name);
  if (!global.is_defined) {
    global.is_defined = true;
    global.span = place.span;
    global.comment = place.comment;
  }
  return global;
}

GlobalName& hidden_global(const Reading& reading, const std::string& name, Span span) {
  auto& globals = reading.program.globals;
  return globals.emplace_back(GlobalName{.name = name,
                                         .module = reading.module.name,
                                         .index = globals.size(),
                                         .span = span,
                                         .is_defined = true});
}

void export_global(const Reading& reading, GlobalName& global) {
  if (!global.is_exported)
    reading.module.exports.push_back(&global);
  global.is_exported = true;
}

std::vector<const Node*> declare_function(Program& program, Statement& clause, GlobalName& function,
                                          const std::vector<std::string>& parameters, const Node* domain,
                                          const Node* result_domain) {
  function.has_clauses = true;
  function.parameters = parameters;
  clause.kind = StatementKind::Define;
  clause.targets = {&function};
  std::vector<const Node*> references;
  std::string listed;
  for (const std::string& name : parameters) {
    clause.parameters.push_back(&program.add_local(clause, name));
    clause.domains.push_back(domain);
    references.push_back(&program.reference(function.span, *clause.parameters.back()));
    listed += (listed.empty() ? "" : ", ") + name;
  }
  clause.domains.push_back(result_domain);
  clause.signature = function.name + "(" + listed + ")";
  return references;
}

std::pair<std::string, std::string> suggestion(std::string_view name,
                                               const std::vector<std::string_view>& known) {
  const auto meant = closest_name(name, known);
  return {meant ? "; did you mean `" + *meant + "`?" : "", meant.value_or("")};
}

} // namespace flx::frontend::notation
