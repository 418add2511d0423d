#include "frontend/extension/macro_call.hpp"
#include "frontend/fluxion/read.hpp"
#include "frontend/fluxion/resolve/named_arguments.hpp"
#include "frontend/fluxion/resolve/resolver.hpp"
#include "frontend/tree/builtins.hpp"
#include "frontend/tree/equation.hpp"
#include "runtime/support/limits.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace flx::frontend::fluxion {

void read(const Reading& reading) {
  FileSyntax syntax = parse(reading.file, reading.diagnostics);
  Resolver(reading, syntax).resolve_file();
}

void Resolver::resolve_file() {
  // A function may use what is defined below it, so all names are gathered first.
  for (const LineSyntax& line : syntax_.lines)
    declare(line);
  expand_macros(reading_, syntax_);
  for (int pass = 0; pass < 2; ++pass)
    for (const LineSyntax& line : syntax_.lines)
      if (line.kind == LineKind::Define && line.definition.value != nullptr)
        infer_kinds(line);
  const std::size_t first = program_.statements.size();
  for (const LineSyntax& line : syntax_.lines) {
    try {
      resolve_line(line);
    } catch (const LimitExceeded& limit) {
      diagnostics_.error(line.span, limit.what());
    }
  }
  open_named_arguments(program_, first);
}

void Resolver::declare(const LineSyntax& line) {
  for (const Syntax* name : line.kind == LineKind::Introduce ? line.names : SyntaxList()) {
    if (const Module* module = reading_.introduce(name->text, name->span))
      reading_.module.introduced[name->text] = module;
    else
      missing_modules_.insert(name->text);
  }
  if (line.kind != LineKind::Define)
    return;
  const Definition& definition = line.definition;
  const Syntax& name = *definition.name;
  if (is_reserved(name.text))
    return diagnostics_.error(name.span, fmt::format("`{}` is reserved, and cannot be defined", name.text));
  GlobalName& global = program_.global(reading_.module, name.text);
  const bool is_clause = definition.parameters.has_value();
  if (is_native(global))
    diagnostics_.error(name.span, fmt::format("`{}` is defined by this context's extension", name.text));
  if (global.is_defined && !reading_.interactive) {
    const bool same_kind = global.has_clauses == is_clause;
    if (same_kind && (!is_clause || global.parameters->size() == definition.parameters->size()))
      return;
    diagnostics_.error(
        definition.head,
        same_kind ? fmt::format("each clause of `{}` must have the same number of parameters", name.text)
                  : fmt::format("`{}` cannot be both a variable and a function", name.text));
    return diagnostics_.note(global.span, "it is first defined here");
  }
  global.is_defined = true;
  global.has_clauses = is_clause;
  global.is_boolean = false;
  global.span = name.span;
  global.comment = line.comment;
  global.builtin = find_any_builtin(name.text);
  global.parameters = is_clause ? std::optional(parameter_names(*definition.parameters)) : std::nullopt;
}

void Resolver::infer_kinds(const LineSyntax& line) {
  const Definition& definition = line.definition;
  if (is_reserved(definition.name->text))
    return;
  GlobalName& global = program_.global(reading_.module, definition.name->text);
  if (!global.has_clauses && !definition.parameters) {
    // A variable is known to be a function only while every assignment makes it one of the same form.
    const auto parameters = parameters_of(*definition.value);
    if (global.span.begin == definition.name->span.begin || parameters != global.parameters)
      global.parameters = global.span.begin == definition.name->span.begin ? parameters : std::nullopt;
  } else if (definition.parameters && global.parameters &&
             global.parameters->size() == definition.parameters->size()) {
    const Names names = parameter_names(*definition.parameters);
    for (std::size_t position = 0; position < names.size(); ++position)
      if ((*global.parameters)[position].empty())
        (*global.parameters)[position] = names[position];
  }
  global.is_boolean |= global.parameters && !global.has_clauses ? calls_boolean(*definition.value)
                                                                : is_boolean(*definition.value);
}

void Resolver::resolve_line(const LineSyntax& line) {
  const Definition& definition = line.definition;
  for (const Syntax* name : line.kind == LineKind::Export ? line.names : SyntaxList())
    resolve_export(*name);
  if (definition.value == nullptr || (definition.name != nullptr && is_reserved(definition.name->text)))
    return;

  Statement statement{.span = line.span, .is_introduced = &reading_.module != &program_.main()};
  const Scope scope(*this);
  statement_ = &statement;
  unbound_is_error_ = false;
  if (line.kind == LineKind::Solve) {
    resolve_question(line, statement);
  } else if (definition.parameters) {
    statement.kind = StatementKind::Define;
    statement.targets = {find_global(definition.name->text)};
    statement.signature = program_.sources.text(definition.head);
    declare_parameters(definition, statement);
    statement.node =
        with_wheres(line.wheres, [&] { return function_result(*definition.value, statement.parameters); });
  } else {
    if (line.kind == LineKind::Define) {
      statement.kind = StatementKind::Assign;
      statement.targets = {find_global(definition.name->text)};
      unbound_is_error_ = true;
    }
    statement.node = with_wheres(line.wheres, [&] { return resolve(*definition.value); });
  }
  program_.add_statement(std::move(statement));
  if (line.exported)
    resolve_export(*definition.name);
}

void Resolver::resolve_export(const Syntax& name) {
  if (find_global(name.text) == nullptr) {
    std::vector<std::string_view> defined;
    for (const auto& [text, global] : reading_.module.globals)
      if (global->is_defined)
        defined.push_back(text);
    const auto meant = diagnostics_.suggest(name.text, defined);
    return diagnostics_.error(name.span,
                              fmt::format("`{}` is not defined in this file{}", name.text,
                                          meant ? "; did you mean `" + *meant + "`?" : ""),
                              meant.value_or(""));
  }
  GlobalName& global = program_.global(reading_.module, name.text);
  if (!global.is_exported)
    reading_.module.exports.push_back(&global);
  global.is_exported = true;
}

void Resolver::resolve_question(const LineSyntax& line, Statement& statement) {
  statement.kind = StatementKind::Solve;
  statement.names_unknowns = !line.names.empty();
  statement.node = with_wheres(line.wheres, [&] {
    report_primed_unknowns(*line.definition.value);
    // Which names are unknown is settled when the line runs, so each variable in it is a candidate.
    SyntaxList names = line.names;
    if (names.empty())
      free_names(*line.definition.value, names);
    std::vector<NamedVariable> unknowns;
    for (const Syntax* name : names) {
      if (find_local(name->text) != nullptr)
        continue;
      GlobalName& global = program_.global(reading_.module, name->text);
      if (global.has_clauses || is_reserved(name->text))
        return fail(name->span, fmt::format("`{}` cannot be an unknown", name->text));
      global.span = global.is_defined ? global.span : name->span;
      global.is_defined = true;
      statement.targets.push_back(&global);
      unknowns.push_back({name});
    }
    if (unknowns.empty())
      return fail(line.definition.value->span, "this has no unknown to solve for");
    const SyntaxList conditions = take_domains(conjuncts(*line.definition.value), unknowns);
    return as_equation(*subject(conditions, unknowns), program_);
  });
}

const Node* Resolver::with_wheres(const std::vector<Definition>& wheres, FunctionRef<const Node*()> result) {
  if (wheres.empty())
    return result();
  const Scope scope(*this);
  NodeList children;
  std::vector<const Local*> locals;
  std::set<std::string_view> later;
  for (const Definition& where : wheres)
    if (!later.insert(where.name->text).second)
      diagnostics_.error(where.name->span,
                         fmt::format("`{}` is defined twice after this `where`", where.name->text));
  for (const Definition& where : wheres) {
    SyntaxList used;
    if (!where.parameters)
      free_names(*where.value, used);
    for (const Syntax* name : used)
      if (later.contains(name->text) && !is_known(name->text))
        diagnostics_.error(
            name->span, fmt::format("`{}` is used before its definition; `where` names are computed in order",
                                    name->text));
    later.erase(where.name->text);

    const bool boolean = is_boolean(*where.value);
    const auto parameters =
        where.parameters ? std::optional(parameter_names(*where.parameters)) : parameters_of(*where.value);
    is_called_ = parameters.has_value();
    children.push_back(where.parameters ? local_function(where) : resolve(*where.value));
    Local& local = declare_local(where.name->text, where.name->span);
    local.definition = children.back();
    bindings_.back() = {&local, boolean, parameters};
    locals.push_back(&local);
  }
  children.push_back(result());
  return let(children.back()->span, std::move(locals), children);
}

} // namespace flx::frontend::fluxion
