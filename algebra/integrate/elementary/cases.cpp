#include "algebra/integrate/answer/real_form.hpp"
#include "algebra/integrate/elementary/elementary.hpp"
#include "algebra/integrate/support/choice.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/shape.hpp"

namespace flx::integration {
namespace {

/// The formula where a condition is known to hold or to fail.
Expr assuming(const Expr& formula, const Expr& condition, bool holds) {
  return substitute(formula, {condition, logical_not(condition)}, {truth(holds), truth(!holds)});
}

bool is_undefined(const Expr& formula) {
  return any_node(formula, [](const Expr& node) { return node.is(fn::undefined); }) &&
         !any_node(formula, [](const Expr& node) { return node.is(fn::choose); });
}

/// A symbol for the values of `x` at which `line < 0` holds or fails, if they have a rational bound.
Expr variable_on_side(const Expr& condition, const Linear& line, bool holds, const Expr& x) {
  if (!line.slope.is_number() || line.slope.is_zero() || !line.offset.is_number() ||
      !(condition.is(fn::less) || condition.is(fn::less_equal)))
    return x;
  Range range = x.symbol().range;
  (is_positive(line.slope) == holds ? range.upper : range.lower) =
      Bound{-line.offset.number() / line.slope.number(), condition.is(fn::less_equal) == holds};
  return fresh_symbol(x.symbol().name, range);
}

} // namespace

std::optional<Expr> by_cases(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  constexpr std::uint64_t steps = 2'000'000;
  std::optional<Expr> condition;
  for_each_node(integrand, [&](const Expr& node) { condition = is_relation(node) ? node : condition; });
  if (!condition)
    return std::nullopt;
  const auto line = as_linear(condition->operand(0) - condition->operand(1), x);
  if (!line)
    return std::nullopt;
  const auto side = [&](bool holds) -> std::optional<Expr> {
    const auto piece =
        try_within(steps, [&] { return std::optional(assuming(integrand, *condition, holds)); });
    if (!piece || is_undefined(*piece))
      return hold(fn::undefined, {});
    // The constants of the two sides can be matched only once their logarithms are real.
    const Expr t = variable_on_side(*condition, *line, holds, x);
    const Expr restricted = substitute(*piece, x, t);
    const auto result = pipeline.integrate(restricted, t);
    return result ? std::optional(substitute(in_real_functions(*result, Domain(restricted, t)), t, x))
                  : std::nullopt;
  };
  const bool is_point = !line->slope.is_zero() && (condition->is(fn::equal) || condition->is(fn::not_equal));
  if (is_point)
    return side(condition->is(fn::not_equal));
  const auto then = side(true);
  const auto otherwise = side(false);
  if (!then || !otherwise)
    return std::nullopt;
  const auto gap = line->slope.is_zero() ? std::nullopt : try_within(steps, [&] {
    return std::optional(substitute(*then - *otherwise, x, -line->offset / line->slope));
  });
  const bool joins = gap && !is_undefined(*then) && !is_undefined(*otherwise);
  return fn::choose(*condition, *then, joins ? *otherwise + *gap : *otherwise);
}

std::optional<Expr> by_signs(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  // The method for radicals does better with the signs of rational functions.
  const std::vector<Expr> kinks = parts_in(integrand, x, [&](const Expr& node) {
    return (node.is(fn::abs) || node.is(fn::sign)) && is_real(node.operand(0)) &&
           !is_rational_in(node.operand(0), x);
  });
  const auto is_under_root = [&](const Expr& node) {
    return node.base() == kinks.front() && !node.exponent().is_integer();
  };
  if (kinks.empty() || any_node(integrand, is_under_root))
    return std::nullopt;
  const Expr& inner = kinks.front().operand(0);
  const Expr sign = fresh_symbol("k");
  const auto result =
      pipeline.integrate(substitute(integrand, {fn::abs(inner), fn::sign(inner)}, {sign * inner, sign}), x);
  if (!result)
    return std::nullopt;
  const Expr reduced = transform(*result, [&](const Expr& node) {
    return node.base() == sign && node.exponent().is_integer() ? pow(sign, mod(node.exponent().number(), 2))
                                                               : node;
  });
  return substitute(reduced, sign, fn::sign(inner));
}

} // namespace flx::integration
