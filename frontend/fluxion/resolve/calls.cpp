#include "frontend/fluxion/resolve/resolver.hpp"
#include "frontend/tree/builtins.hpp"

#include <fmt/format.h>

#include <utility>

namespace flx::frontend::fluxion {
namespace {

/// An arrow whose name is also on its right is a rule.
bool is_approach(const Syntax& argument) {
  return argument.is(SyntaxKind::Arrow) && !mentions(argument[1], argument[0].text);
}

} // namespace

const Node* Resolver::call_builtin(const char* name, Span span, NodeList arguments) {
  const auto function = find_any_builtin(name);
  return function ? &program_.call(span, *function, std::move(arguments))
                  : fail(span, fmt::format("this needs the built-in `{}`", name));
}

const Node* Resolver::resolve_call(const Syntax& call) {
  const std::size_t count = call.children.size() - 1;
  if (call[0].is_name("if") && !is_known("if")) {
    if (count != 3)
      return fail(call.span, fmt::format("`if` takes 3 arguments, not {}: if(condition, then, else)", count));
    return &program_.add_node(NodeKind::If, call.span, resolve_each(call.children, 1));
  }
  const Builtin* builtin = builtin_called(call[0]);
  for (std::size_t position = 1;
       position <= count && (builtin == nullptr || builtin->syntax == CallSyntax::Plain); ++position)
    if (is_approach(call[position]))
      return resolve_limit_call(call, position);
  if (builtin != nullptr)
    return resolve_builtin_call(call, *builtin);
  NodeList children = resolve_each(call.children, 1);
  children.insert(children.begin(), resolve_callee(call[0], count));
  return &program_.add_node(NodeKind::Call, call.span, std::move(children));
}

const Node* Resolver::resolve_builtin_call(const Syntax& call, const Builtin& builtin) {
  const std::size_t count = call.children.size() - 1;
  if (!builtin.arity.accepts(count)) {
    if (call[0].is_name("log") && count == 1)
      return fail(call[0].span,
                  "`log` takes the base first, as in `log(10, x)`; the natural logarithm is `ln`", "ln");
    return fail(call.span,
                fmt::format("`{}` {}; {}", builtin.name, builtin.arity.complaint(count), builtin.help));
  }
  if (builtin.syntax > CallSyntax::Rules)
    return resolve_transformation(call, builtin);
  const RuleUse use = std::string_view(builtin.name) == "iterate" ? RuleUse::Step : RuleUse::Terms;
  NodeList arguments;
  for (std::size_t position = 1; position <= count; ++position) {
    // A rule that is used up at once has no need to remember the globals that it reads.
    const bool used_up = builtin.syntax == CallSyntax::Rules && call[position].is(SyntaxKind::Arrow);
    arguments.push_back(used_up ? resolve_rule(call[position], nullptr, use) : resolve(call[position]));
  }
  return &program_.call(call.span, function_value(builtin), std::move(arguments));
}

const Node* Resolver::resolve_callee(const Syntax& callee, std::size_t count) {
  if (callee.is(SyntaxKind::Name) && !is_known(callee.text) &&
      !(reading_.interactive && statement_->kind == StatementKind::Define)) {
    report_unknown_function(callee);
    return reported(callee.span);
  }
  const Syntax& inner = ungrouped(callee);
  const auto parameters = parameters_of(callee);
  const Builtin* maker = inner.is(SyntaxKind::Call) ? builtin_called(inner[0]) : nullptr;
  const bool may_be_function = parameters || inner.is(SyntaxKind::Name) || inner.is(SyntaxKind::Member) ||
                               inner.is(SyntaxKind::Prime) || inner.is(SyntaxKind::Arrow) ||
                               (inner.is(SyntaxKind::Unary) && inner.unary == UnaryOperator::Backslash) ||
                               (maker != nullptr && maker->syntax > CallSyntax::Rules);
  if (!may_be_function)
    return fail({callee.span.end, callee.span.end + 1},
                "what stands before this is not a function; a product is written with `*`", "*(");
  if (parameters && parameters->size() != count && !reading_.interactive) {
    const std::size_t wanted = parameters->size();
    diagnostics_.error(callee.span, fmt::format("`{}` {}", program_.sources.text(callee.span),
                                                Arity{wanted, wanted}.complaint(count)));
    if (const GlobalName* global = find_local(inner.text) == nullptr ? find_global(inner.text) : nullptr)
      diagnostics_.note(global->span, "it is defined here");
  }
  is_called_ = true;
  const bool outer = std::exchange(unbound_is_error_, unbound_is_error_ || inner.is(SyntaxKind::Name));
  const Node* function = resolve(callee);
  unbound_is_error_ = outer;
  return function;
}

/// `f(a, x -> 0, y -> 0)` is `limit(f(a, x, y), x -> 0, y -> 0)`.
const Node* Resolver::resolve_limit_call(const Syntax& call, std::size_t position) {
  Syntax& inner = syntax_.add(SyntaxKind::Call, call.span, call.children);
  SyntaxList arrows;
  for (; position < call.children.size(); ++position)
    if (is_approach(call[position])) {
      arrows.push_back(&call[position]);
      inner.children[position] = &call[position][0];
    }
  const bool outer = std::exchange(unbound_is_error_, false);
  std::vector<NamedVariable> variables;
  NodeList arguments = resolve_approaches(arrows, variables);
  arguments.insert(arguments.begin(), subject({&inner}, variables));
  unbound_is_error_ = outer;
  return call_builtin("limit", call.span, std::move(arguments));
}

/// In `h(x) := diff(f, x) + 1`, the derivative of `f` is meant at the `x` of `h`.
const Node* Resolver::applied_to_locals(const Syntax& formula, const Node* function) {
  const auto parameters = bindings_.empty() ? std::nullopt : parameters_of(formula);
  if (!parameters)
    return function;
  NodeList children{function};
  for (const std::string& name : *parameters) {
    const Binding* binding = find_local(name);
    if (binding == nullptr)
      return function;
    children.push_back(&program_.reference(formula.span, *binding->local));
  }
  return &program_.add_node(NodeKind::Call, formula.span, std::move(children));
}

} // namespace flx::frontend::fluxion
