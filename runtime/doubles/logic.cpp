#include "runtime/doubles/logic.hpp"

#include "runtime/doubles/builtins.hpp"
#include "runtime/expr/functions/rules.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/objects.hpp"

namespace flx::doubles {
namespace {

Expr flag_of(const Expr& condition) { return fn::choose(condition, 1, 0); }

fn::Reduced exact_not(Application x) {
  if (const auto condition = condition_of_flag(x[0]))
    return flag_of(logical_not(*condition));
  return x[0].is(flag_not) ? fn::Reduced(x[0].operand(0)) : std::nullopt;
}

fn::Reduced exact_connective(Application x) {
  const bool is_or = &x.function == &flag_or;
  const Expr settling = is_or ? 1 : 0;
  ExprMap seen;
  std::vector<Expr> conditions;
  std::vector<Expr> others;
  for (const Expr& argument : x.arguments)
    for (const Expr& part :
         argument.is(x.function) ? argument.operands() : Operands(&argument, &argument + 1)) {
      if (const auto condition = condition_of_flag(part))
        conditions.push_back(*condition);
      else if (part.has_symbols() && seen.find(flag_not(part)) != nullptr)
        return settling;
      else if (seen.find(part) == nullptr)
        others.push_back(seen.set(part, part));
    }
  const Expr compared = flag_of(is_or ? any_of(conditions) : all_of(conditions));
  if (compared == settling || others.empty())
    return compared;
  if (!compared.is_number())
    others.push_back(compared);
  return others.size() == 1 ? others.front() : hold(x.function, others);
}

/// `settled` if any operand is `settling`, the other flag if all are flags, and otherwise no value.
Expr by_cases(Operands operands, int settling, int settled) {
  std::vector<Expr> settles;
  std::vector<Expr> passes;
  for (const Expr& operand : operands) {
    settles.push_back(fn::equal(operand, settling));
    passes.push_back(fn::equal(operand, 1 - settling));
  }
  return choose_lazily(
      any_of(settles), [&] { return Expr(settled); },
      [&] { return fn::choose(all_of(passes), 1 - settled, hold(fn::undefined, {})); });
}

Expr flat(Application /*call*/, std::size_t /*index*/) { return 0; }

template <const Function& Connective> Value connect(Values x) {
  std::vector<Expr> operands;
  for (const Value& operand : x)
    operands.push_back(scalar_for(Connective.name, operand));
  return flx::apply(Connective, operands);
}

Value is_set(Values x) {
  const Expr flag = scalar_for("A condition", x[0]);
  if (const auto condition = condition_of_flag(flag))
    return *condition;
  if (!flag.has_symbols())
    throw_undefined("The condition is neither 0 nor 1.");
  return fn::choose(fn::equal(flag, 1), truth(true),
                    fn::choose(fn::equal(flag, 0), truth(false), hold(fn::undefined, {})));
}

} // namespace

constinit const Function flag_not{.name = "not",
                                  .exact = exact_not,
                                  .definition = [](Application x) { return by_cases(x.arguments, 1, 0); },
                                  .partial = flat,
                                  .signs = fn::any_real};
constinit const Function flag_and{.name = "and",
                                  .arity = Function::any_arity,
                                  .exact = exact_connective,
                                  .definition = [](Application x) { return by_cases(x.arguments, 0, 0); },
                                  .partial = flat,
                                  .signs = fn::any_real};
constinit const Function flag_or{.name = "or",
                                 .arity = Function::any_arity,
                                 .exact = exact_connective,
                                 .definition = [](Application x) { return by_cases(x.arguments, 1, 1); },
                                 .partial = flat,
                                 .signs = fn::any_real};

std::optional<Expr> condition_of_flag(const Expr& flag) {
  if (flag.is_zero() || flag.is_one())
    return truth(flag.is_one());
  if (flag.is(fn::choose) && flag.operand(1).is_one() && flag.operand(2).is_zero())
    return flag.operand(0);
  return std::nullopt;
}

List<Builtin> logic_builtins() {
  static constexpr Builtin builtins[] = {
      {.name = "doubles.not", .arity = {1, 1}, .run = connect<flag_not>},
      {.name = "doubles.and", .arity = {2, 2}, .run = connect<flag_and>},
      {.name = "doubles.or", .arity = {2, 2}, .run = connect<flag_or>},
      {.name = "doubles.is_set", .arity = {1, 1}, .run = is_set, .gives_boolean = true},
  };
  return builtins;
}

} // namespace flx::doubles
