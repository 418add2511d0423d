// Loops, conditions and names. The variables that a loop carries are the cells of a row, its state.

#include "runtime/doubles/builtins.hpp"
#include "runtime/doubles/open_calls.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/support/line_memory.hpp"
#include "runtime/value/branches.hpp"
#include "runtime/value/clauses.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/unevaluated.hpp"

#include <map>

namespace flx::doubles {
namespace {

/// `while(state, condition, step)`. Both functions take the state and the number of steps made.
Value run_while(Values x) {
  Value state = x[0];
  for (std::int64_t steps = 0; decide_loop(condition_for("A loop", x[1](state, Expr(steps)))); ++steps)
    state = checked(x[2](state, Expr(steps)));
  return state;
}

/// `repeat(state, count, step)`.
Value run_repeat(Values x) {
  const Expr count = scalar_for("A loop", x[1]);
  Value state = x[0];
  for (std::int64_t steps = 0; decide_loop(fn::less(steps, count)); ++steps)
    state = checked(x[2](state, Expr(steps)));
  return state;
}

std::map<std::string, Expr>& unknowns() {
  static auto& known = *new std::map<std::string, Expr>;
  return known;
}

Value unknown(Values x) {
  const std::string name = x[0].formula().symbol().name;
  if (!unknowns().contains(name))
    unknowns().emplace(name, outside_line([&] { return fresh_symbol(name, {.complex = true}); }));
  return unknowns().at(name);
}

/// `signature(name, arguments...)`: what a function gives that has set no result.
Value signature(Values x) {
  const Value& name = x[0];
  std::string pattern = name.formula().symbol().name + "(";
  if (open_condition_depth() > 0)
    throw_undefined(pattern + "...) sets no result here.");
  for (std::size_t index = 1; index < x.size(); ++index)
    pattern += (index > 1 ? ", $" : "$") + std::to_string(index - 1);
  return unevaluated(pattern + ")", x.drop(1), ValueKind::Scalar, [name](Values arguments) {
    std::vector<Value> again{name};
    again.insert(again.end(), arguments.begin(), arguments.end());
    return signature(again);
  });
}

} // namespace

bool is_unknown(const Expr& formula) {
  const auto found = formula.is_symbol() ? unknowns().find(formula.symbol().name) : unknowns().end();
  return found != unknowns().end() && found->second == formula;
}

List<Builtin> control_builtins() {
  static constexpr Builtin builtins[] = {
      {.name = "doubles.while", .arity = {3, 3}, .run = run_while},
      {.name = "doubles.repeat", .arity = {3, 3}, .run = run_repeat},
      {.name = "doubles.decide",
       .arity = {1, 1},
       .run = [](Values x) -> Value { return decide_branch(condition_for("A branch", x[0])); },
       .gives_boolean = true},
      // Whether a function of no arguments gives an error literal.
      {.name = "doubles.fails",
       .arity = {1, 1},
       .run = [](Values x) -> Value { return truth(call(x[0], {}).is_error()); },
       .gives_boolean = true},
      // The last argument, unless another is an error literal.
      {.name = "doubles.last", .arity = {1, Arity::unlimited}, .run = [](Values x) { return x.back(); }},
      // `enter(function, body, arguments...)`, where the body takes no arguments.
      {.name = "doubles.enter",
       .arity = {2, Arity::unlimited},
       .run = [](Values x) { return enter(x[0], x.drop(2), [&] { return call(x[1], {}); }); }},
      {.name = "doubles.unknown", .arity = {1, 1}, .run = unknown},
      {.name = "doubles.signature", .arity = {1, Arity::unlimited}, .run = signature},
      {.name = "doubles.any_number", .arity = {0, 0}, .run = [](Values) { return any_number(); }},
  };
  return builtins;
}

} // namespace flx::doubles
