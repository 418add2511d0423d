// The left side of a function's definition: names, patterns, conditions and domains.

#include "frontend/fluxion/resolve/resolver.hpp"
#include "frontend/tree/builtins.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace flx::frontend::fluxion {
namespace {

bool is_plain_name(const Syntax& form) {
  return form.is(SyntaxKind::Name) && !is_reserved(form.text) && form.text != "infinity";
}

/// `x in S`, which says the same as `x: S`.
bool is_membership(const Syntax& form) {
  return form.is(SyntaxKind::Comparison) && form.operators == std::vector{BinaryOperator::In} &&
         is_plain_name(form[0]);
}

void names_in(const Syntax& formula, SyntaxList& names) {
  if (is_plain_name(formula))
    names.push_back(&formula);
  const std::size_t skipped = formula.is(SyntaxKind::Call) ? 1 : 0;
  for (std::size_t index = skipped; index < formula.children.size() && !formula.is(SyntaxKind::Member);
       ++index)
    names_in(formula[index], names);
}

} // namespace

const Syntax* Resolver::new_name_in(const Syntax& condition, const Names& taken) {
  SyntaxList names;
  names_in(condition, names);
  std::erase_if(names, [&](const Syntax* name) {
    return std::find(taken.begin(), taken.end(), name->text) != taken.end();
  });
  // In `limit < x` with a global `limit`, the parameter is `x`.
  for (const Syntax* name : names)
    if (!is_known(name->text))
      return name;
  for (const Syntax* name : names)
    if (!find_any_builtin(name->text))
      return name;
  return names.empty() ? nullptr : names.front();
}

Names Resolver::parameter_names(const std::vector<ParameterSyntax>& parameters) {
  Names names(parameters.size());
  for (std::size_t position = 0; position < names.size(); ++position)
    if (const Syntax& form = *parameters[position].form; is_plain_name(form) || is_membership(form))
      names[position] = is_plain_name(form) ? form.text : form[0].text;
  for (std::size_t position = 0; position < names.size(); ++position) {
    const Syntax& form = *parameters[position].form;
    const bool is_condition = is_boolean(form) || form.is(SyntaxKind::Call);
    if (const Syntax* name = names[position].empty() && is_condition ? new_name_in(form, names) : nullptr;
        name != nullptr && (is_boolean(form) || !is_known(name->text)))
      names[position] = name->text;
  }
  return names;
}

void Resolver::declare_parameters(const Definition& definition, Statement& clause) {
  const std::vector<ParameterSyntax>& parameters = *definition.parameters;
  const Names names = parameter_names(parameters);
  // Domains are read before any parameter has a value.
  for (const auto& [form, domain] : parameters) {
    const Syntax* set = domain == nullptr && is_membership(*form) ? &(*form)[1] : domain;
    clause.domains.push_back(set != nullptr ? resolve(*set) : nullptr);
  }
  clause.domains.push_back(definition.range != nullptr ? resolve(*definition.range) : nullptr);

  for (std::size_t position = 0; position < names.size(); ++position) {
    const auto& [form, domain] = parameters[position];
    if (!names[position].empty() &&
        std::find(names.begin(), names.begin() + position, names[position]) != names.begin() + position)
      diagnostics_.error(form->span, fmt::format("there is already a parameter named `{}`", names[position]));
    clause.parameters.push_back(&declare_local(names[position], form->span));
    bindings_.back().is_boolean = domain != nullptr && domain->is(SyntaxKind::Braces) &&
                                  !domain->children.empty() && is_boolean((*domain)[0]);
  }

  NodeList conditions;
  for (std::size_t position = 0; position < names.size(); ++position) {
    const Syntax& form = *parameters[position].form;
    if (is_plain_name(form) || (is_membership(form) && parameters[position].domain == nullptr))
      continue;
    if (!names[position].empty()) {
      conditions.push_back(resolve(form));
      continue;
    }
    SyntaxList used;
    names_in(form, used);
    if (form.is_name("i") || std::any_of(used.begin(), used.end(), [&](const Syntax* name) {
          return !is_known(name->text) && index_mark(name->text) == 0;
        }))
      diagnostics_.error(form.span,
                         form.is_name("i")
                             ? "`i` is the imaginary unit, and cannot name a parameter"
                             : "a parameter is a name, a value to match or a condition such as `x > 0`");
    conditions.push_back(&program_.binary(form.span, BinaryOperator::Equal,
                                          &program_.reference(form.span, *clause.parameters[position]),
                                          resolve(form)));
  }
  clause.condition = conditions.empty() ? nullptr : connect(NodeKind::And, conditions);
}

const Node* Resolver::local_function(const Definition& definition) {
  const Scope scope(*this);
  is_called_ = false;
  std::vector<const Local*> locals;
  for (const auto& [form, domain] : *definition.parameters) {
    if (!is_plain_name(*form) || domain != nullptr || definition.range != nullptr)
      return fail(definition.head,
                  "a function after `where` has plain names for parameters; use `if` for its cases");
    locals.push_back(&declare_local(form->text, form->span));
  }
  NodeList children(locals.size() + 1);
  children.front() = function_result(*definition.value, locals);
  Node& function = program_.add_node(NodeKind::Lambda, definition.head, std::move(children));
  function.locals = std::move(locals);
  return &function;
}

const Node* Resolver::function_result(const Syntax& value, const std::vector<const Local*>& parameters) {
  const auto taken = parameters_of(value);
  if (!taken)
    return resolve(value);
  // `h(z) := f'` can only mean `f'(z)`, since functions do not return functions.
  const bool by_name = std::all_of(taken->begin(), taken->end(),
                                   [&](const std::string& name) { return find_local(name) != nullptr; });
  if (by_name && !ungrouped(value).is(SyntaxKind::Name))
    return resolve(value);
  if (taken->size() != parameters.size() || ungrouped(value).is(SyntaxKind::Name))
    return fail(value.span, "a function cannot return a function; call it");
  is_called_ = true;
  NodeList children{resolve(value)};
  for (const Local* parameter : parameters)
    children.push_back(&program_.reference(value.span, *parameter));
  return &program_.add_node(NodeKind::Call, value.span, std::move(children));
}

} // namespace flx::frontend::fluxion
