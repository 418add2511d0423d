// What stands for work that is not done yet, or only for a way to show a value.

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/functions/rules.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::fn {
namespace {

Reduced exact_substitution(Application x) {
  const bool waits = x[0].is_call() && x[0].function().binding == Binding::Kept && x[0].operand(1) == x[1];
  if (!waits || x[1] == x[2])
    return substitute(x[0], x[1], x[2]);
  if (x[2].is_symbol() && !depends_on(x[0], x[2]))
    return map_operands(x[0], [&](const Expr& operand) { return substitute(operand, x[1], x[2]); });
  return std::nullopt;
}

Expr derivative_of_substitution(Application x, const Expr& variable) {
  const Expr inner_slope = diff(x[2], variable);
  const Expr along =
      inner_slope.is_zero() ? inner_slope : substitute(diff(x[0], x[1]), x[1], x[2]) * inner_slope;
  return variable == x[1] ? along : along + substitute(diff(x[0], variable), x[1], x[2]);
}

} // namespace

constinit const Function derivative{.name = "diff",
                                    .arity = 2,
                                    .latex = "\\frac{d}{d$1}\\left($0\\right)",
                                    .binding = Binding::Kept,
                                    .exact = [](Application x) { return Reduced(diff(x[0], x[1])); }};

constinit const Function substitution{.name = "subs",
                                      .arity = 3,
                                      .latex = "\\left.$0\\right|_{$1=$2}",
                                      .binding = Binding::Bound,
                                      .takes_infinity = true,
                                      .exact = exact_substitution,
                                      .derivative = derivative_of_substitution};

constinit const Function plus_constant{.name = "ic",
                                       .is_display = true,
                                       .takes_infinity = true,
                                       .definition = [](Application x) { return x[0]; }};

constinit const Function terms_in_order{.name = "terms",
                                        .arity = Function::any_arity,
                                        .is_display = true,
                                        .takes_infinity = true,
                                        .definition = [](Application x) { return sum(x.arguments); }};

} // namespace flx::fn
