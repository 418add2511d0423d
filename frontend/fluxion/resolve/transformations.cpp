// Calls whose first argument is a formula in some variables, such as `diff(formula, x)`.

#include "frontend/extension/macro_call.hpp"
#include "frontend/fluxion/resolve/resolver.hpp"
#include "frontend/fluxion/resolve/uses.hpp"
#include "frontend/tree/builtins.hpp"
#include "frontend/tree/equation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace flx::frontend::fluxion {

const Node* Resolver::resolve_transformation(const Syntax& call, const Builtin& builtin) {
  const bool outer = std::exchange(unbound_is_error_, false);
  const std::size_t count = call.children.size() - 1;
  const bool has_arrow = count > 1 && call[2].is(SyntaxKind::Arrow);
  SyntaxList formula{&call[1]};
  std::vector<NamedVariable> variables;
  NodeList arguments;
  if (builtin.syntax == CallSyntax::Replacements) {
    if (count % 2 == 0)
      diagnostics_.error(call.children.back()->span, fmt::format("this name has no value; {}", builtin.help));
    for (std::size_t position = 2; position < count; position += 2) {
      for (const NamedVariable& variable : named_variables(call[position]))
        variables.push_back(variable);
      arguments.push_back(resolve(call[position + 1]));
    }
  } else if (builtin.syntax == CallSyntax::Approach) {
    for (std::size_t position = 2; position <= count; ++position)
      if (!call[position].is(SyntaxKind::Arrow))
        return fail(call[position].span, fmt::format("expected an arrow such as `x -> 0`; {}", builtin.help));
    arguments = resolve_approaches({call.children.begin() + 2, call.children.end()}, variables);
  } else if (builtin.syntax == CallSyntax::OptionalApproach && has_arrow) {
    variables = {{&call[2][0]}};
    arguments = resolve_each(call.children, 3);
    arguments.insert(arguments.begin(), resolve(call[2][1]));
  } else {
    const bool named =
        count > 1 && (builtin.syntax == CallSyntax::Variable || builtin.syntax == CallSyntax::Equation);
    variables = named ? named_variables(call[2]) : implied_variables(call[1]);
    arguments = resolve_each(call.children, named ? 3 : 2);
    if (builtin.syntax == CallSyntax::Equation) {
      report_primed_unknowns(call[1]);
      formula = take_domains(conjuncts(call[1]), variables);
    }
  }
  std::vector<const Local*> cells;
  NodeList children;
  for (NamedVariable& variable : variables) {
    if (!is_computed_cell(*variable.name) || (variable.name->is(SyntaxKind::Name) && parameters_of(call[1])))
      continue;
    Local& cell = program_.add_local(*statement_, std::string(program_.sources.text(variable.name->span)));
    cell.definition = children.emplace_back(resolve(*variable.name));
    variable.cell = cells.emplace_back(&cell);
  }
  const Node* first = subject(formula, variables);
  arguments.insert(arguments.begin(),
                   builtin.syntax == CallSyntax::Equation ? as_equation(*first, program_) : first);
  unbound_is_error_ = outer;
  children.push_back(&program_.call(call.span, function_value(builtin), std::move(arguments)));
  return let(call.span, std::move(cells), std::move(children));
}

/// The point and the side of each arrow, whose variable is added to the others.
NodeList Resolver::resolve_approaches(const SyntaxList& arrows, std::vector<NamedVariable>& variables) {
  NodeList arguments;
  for (const Syntax* arrow : arrows) {
    const Syntax& name = (*arrow)[0];
    if (std::any_of(variables.begin(), variables.end(),
                    [&](const NamedVariable& other) { return other.name->text == name.text; }))
      diagnostics_.error(name.span, fmt::format("`{}` is named twice", name.text));
    variables.push_back({&name});
    arguments.push_back(resolve((*arrow)[1]));
    arguments.push_back(&program_.constant(arrow->span, arrow->side));
  }
  return arguments;
}

const Node* Resolver::resolve_prime(const Syntax& prime) {
  const bool outer = std::exchange(unbound_is_error_, false);
  const Node* operand = subject({&prime[0]}, implied_variables(prime[0]));
  unbound_is_error_ = outer;
  return call_builtin("diff", prime.span, {operand});
}

std::vector<Resolver::NamedVariable> Resolver::named_variables(const Syntax& names) {
  std::vector<NamedVariable> variables;
  for (const Syntax* name : names.is(SyntaxKind::Matrix) ? names.children : SyntaxList{&names}) {
    name = &syntax_.spelled_out(*name);
    const auto same = [&](const NamedVariable& other) { return other.name->is_name(name->text); };
    if (!name->is(SyntaxKind::Name) && !name->is(SyntaxKind::Index))
      diagnostics_.error(name->span, "expected the name of a variable, a cell, or a vector of these");
    else if (std::any_of(variables.begin(), variables.end(), same))
      diagnostics_.error(name->span, fmt::format("`{}` is named twice", name->text));
    else
      variables.push_back({name});
  }
  return variables;
}

/// The names written as values that are neither built in nor functions, each once.
void Resolver::free_names(const Syntax& formula, SyntaxList& names) {
  if (formula.is(SyntaxKind::Name)) {
    const GlobalName* global = find_global(formula.text);
    const bool is_builtin = find_local(formula.text) == nullptr &&
                            (global != nullptr ? is_native(*global) || is_macro_name(formula.text)
                                               : find_any_builtin(formula.text).has_value());
    const bool listed = std::any_of(names.begin(), names.end(),
                                    [&](const Syntax* name) { return name->text == formula.text; });
    if (!is_builtin && !listed && index_mark(formula.text) == 0 && !parameters_of(formula))
      names.push_back(&formula);
    return;
  }
  // Names that a rule, a builder or a transformation binds are not free.
  SyntaxList bound;
  const Builtin* builtin = formula.is(SyntaxKind::Call) ? builtin_called(formula[0]) : nullptr;
  if (formula.is(SyntaxKind::Arrow))
    bound = {&formula[0]};
  else if (builtin != nullptr && builtin->syntax == CallSyntax::Approach)
    for (std::size_t index = 2; index < formula.children.size(); ++index)
      bound.push_back(formula[index].is(SyntaxKind::Arrow) ? &formula[index][0] : &formula[index]);
  else if (builtin != nullptr && builtin->consumes_variables && formula.children.size() > 2)
    bound = {&formula[2]};
  else if (formula.is(SyntaxKind::Builder))
    bound = {formula[0].is(SyntaxKind::Comparison) ? &formula[0][0] : &formula[0]};
  const std::size_t known = names.size();
  for (std::size_t index = formula.is(SyntaxKind::Call) ? 1 : 0;
       index < formula.children.size() && !formula.is(SyntaxKind::Member); ++index)
    free_names(formula[index], names);
  const auto is_bound = [&](const Syntax* name) {
    return std::any_of(bound.begin(), bound.end(), [&](const Syntax* one) {
      return mentions(*one, name->text) || (!is_known(name->text) && name->text.ends_with("_" + one->text));
    });
  };
  names.erase(std::remove_if(names.begin() + known, names.end(), is_bound), names.end());
}

/// Where a call names no variable, it is the one local of a formula that has no unbound name. Otherwise the
/// symbols of the formula's value will be taken.
std::vector<Resolver::NamedVariable> Resolver::implied_variables(const Syntax& formula) {
  if (bindings_.empty() || ungrouped(formula).is(SyntaxKind::Name) || parameters_of(formula))
    return {};
  SyntaxList names;
  free_names(formula, names);
  std::erase_if(names, [&](const Syntax* name) {
    return find_local(name->text) == nullptr && find_global(name->text) != nullptr;
  });
  if (names.size() > 1 &&
      std::all_of(names.begin(), names.end(), [&](const Syntax* name) { return is_known(name->text); }))
    diagnostics_.error(
        formula.span,
        "this formula has several variables; name the one that is meant, as in `diff(formula, x)`");
  return names.size() == 1 ? std::vector<NamedVariable>{{names.front()}} : std::vector<NamedVariable>();
}

/// The only unbound name of a formula, if one of the program's functions is given it.
const Syntax* Resolver::sole_unbound_argument(const Syntax& formula) {
  SyntaxList names;
  free_names(formula, names);
  std::erase_if(names, [&](const Syntax* name) { return is_known(name->text); });
  for (SyntaxList pending{&formula}; names.size() == 1 && !pending.empty();) {
    const Syntax& part = *pending.back();
    pending.pop_back();
    if (part.is(SyntaxKind::Call) && builtin_called(part[0]) == nullptr && parameters_of(part[0]) &&
        mentions(part, names.front()->text))
      return names.front();
    pending.insert(pending.end(), part.children.begin(), part.children.end());
  }
  return nullptr;
}

/// Takes each variable's first `x in S` out of the conditions, as its domain.
SyntaxList Resolver::take_domains(SyntaxList conditions, std::vector<NamedVariable>& variables) {
  const auto gives_domain = [&](const Syntax* written) {
    const Syntax& condition = ungrouped(*written);
    if (!condition.is(SyntaxKind::Comparison) || condition.operators != std::vector{BinaryOperator::In})
      return false;
    const auto depends = [&](const NamedVariable& other) {
      return mentions(condition[1], other.name->text) && !condition[1].is(SyntaxKind::Builder);
    };
    for (NamedVariable& variable : variables)
      if (variable.domain == nullptr && condition[0].is_name(variable.name->text) &&
          std::none_of(variables.begin(), variables.end(), depends)) {
        variable.domain = &condition[1];
        return true;
      }
    return false;
  };
  std::erase_if(conditions, gives_domain);
  return conditions;
}

const Node* Resolver::subject(const SyntaxList& conditions, const std::vector<NamedVariable>& variables) {
  const Span span = conditions.empty() ? variables.front().name->span
                                       : conditions.front()->span.to(conditions.back()->span);
  const bool names_function = conditions.size() == 1 && parameters_of(*conditions.front());
  std::vector<SubjectVariable> described(variables.size());
  for (std::size_t index = 0; index < variables.size(); ++index)
    described[index].domain =
        variables[index].domain != nullptr ? resolve(*variables[index].domain) : nullptr;

  const Scope scope(*this);
  std::vector<const Local*> locals;
  std::vector<const Local*> varied;
  for (std::size_t index = 0; index < variables.size(); ++index) {
    if (variables[index].cell != nullptr) {
      described[index].role = VariableRole::Indirect;
      locals.push_back(variables[index].cell);
      continue;
    }
    const std::string& name = variables[index].name->text;
    const std::size_t mark = index_mark(name);
    const auto component =
        mark != 0 && name.size() - mark < 8 ? Rational::parse(name.substr(mark + 1)) : std::nullopt;
    const Binding* outer = find_local(component && component->is_integer() ? name.substr(0, mark) : name);
    if (outer == nullptr || names_function) {
      locals.push_back(&declare_local(name, variables[index].name->span));
      continue;
    }
    described[index].role = VariableRole::Local;
    described[index].component = outer->local->name != name ? static_cast<int>(*component->to_int()) : -1;
    locals.push_back(outer->local);
    varied.push_back(outer->local);
  }

  is_called_ = names_function;
  const Node* formula = nullptr;
  if (conditions.empty())
    formula = &program_.constant(span, truth(true));
  else if (const Syntax* name =
               variables.empty() && !names_function ? sole_unbound_argument(*conditions.front()) : nullptr)
    // The `x` of `f(x)'` is the variable, and no formula for an integral in `f` to take.
    formula = &program_.call(span, *find_builtin("diff"),
                             {subject(conditions, {{name}}), &program_.constant(span, 0)});
  else
    formula = connect(NodeKind::And, resolve_each(conditions));
  const Uses uses(*formula);
  for (std::size_t index = 0; index < variables.size(); ++index) {
    VariableRole& role = described[index].role;
    const bool used = uses.locals.contains(locals[index]);
    const std::string& name = locals[index]->name;
    if (const std::size_t mark = name.find('_');
        role == VariableRole::Unbound && !used && !names_function && mark != std::string::npos &&
        uses.globals.contains(name.substr(0, mark)) && find_global(name.substr(0, mark)) != nullptr)
      diagnostics_.warning(variables[index].name->span,
                           fmt::format("`{}` is a constant here; to vary its cell, make it a parameter",
                                       name.substr(0, mark)));
    if (role == VariableRole::Local && !used)
      role = VariableRole::Indirect;
    else if (role == VariableRole::Unbound && used && !uses.globals.contains(locals[index]->name))
      role = VariableRole::Private;
  }
  std::vector<const Local*> in_scope;
  in_scope.reserve(bindings_.size());
  for (const Binding& binding : bindings_)
    in_scope.push_back(binding.local);
  NodeList children{recomputing_wheres(formula, varied, in_scope, program_)};
  if (statement_->kind == StatementKind::Define &&
      std::any_of(described.begin(), described.end(),
                  [](const SubjectVariable& variable) { return variable.role == VariableRole::Private; })) {
    Node& surroundings = program_.add_node(NodeKind::Matrix, span, {&program_.constant(span, 0)});
    for (const Binding& binding : bindings_)
      if (uses.locals.contains(binding.local) &&
          std::find(locals.begin(), locals.end(), binding.local) == locals.end())
        surroundings.children.push_back(&program_.reference(span, *binding.local));
    surroundings.columns = static_cast<int>(surroundings.children.size());
    children.push_back(&surroundings);
  }
  Node& node = program_.add_node(NodeKind::Subject, span, std::move(children));
  node.locals = std::move(locals);
  node.variables = std::move(described);
  return &node;
}

/// Whether a variable is a cell that its name alone does not give: any but a plain `p_1` or `x_1`.
bool Resolver::is_computed_cell(const Syntax& name) const {
  if (!name.is(SyntaxKind::Name) || unbound_index_mark(name.text) != 0)
    return true;
  const std::size_t mark = index_mark(name.text);
  const Binding* container = find_local(name.text.substr(0, mark));
  if (container == nullptr)
    return false;
  // With one index, a matrix gives a row.
  const auto& parameters = statement_->parameters;
  const auto position = std::find(parameters.begin(), parameters.end(), container->local);
  const Node* domain =
      position != parameters.end() ? statement_->domains[position - parameters.begin()] : nullptr;
  const bool is_matrix =
      domain != nullptr && domain->kind == NodeKind::Chain && domain->children[1]->kind == NodeKind::Matrix;
  const std::string index = name.text.substr(mark + 1);
  if (index.find_first_not_of("0123456789") == std::string::npos)
    return is_matrix || index.size() > 6;
  return index.find('_') != std::string::npos || is_known(index);
}

/// `y'` would be the derivative of `y` by `y`, and `? y' = y` would answer 1.
void Resolver::report_primed_unknowns(const Syntax& equation) {
  const Syntax* name = equation.is(SyntaxKind::Prime) ? &ungrouped(equation[0]) : nullptr;
  if (name != nullptr && name->is(SyntaxKind::Name) && index_mark(name->text) == 0) {
    const GlobalName* global = find_local(name->text) == nullptr ? find_global(name->text) : nullptr;
    const bool was_solved_for =
        global != nullptr && !global->parameters && !global->definitions.empty() &&
        std::all_of(global->definitions.begin(), global->definitions.end(),
                    [](const Statement* definition) { return definition->kind == StatementKind::Solve; });
    if (!is_known(name->text) || was_solved_for)
      diagnostics_.error(
          equation.span,
          fmt::format("`{0}` is not a function, so `{0}'` means nothing in an equation; define "
                      "it, as in `{0}({1}) := ...`, and write `{0}'({1})`",
                      name->text, name->text == "t" ? "x" : "t"));
  }
  for (const Syntax* part : equation.children)
    report_primed_unknowns(*part);
}

} // namespace flx::frontend::fluxion
