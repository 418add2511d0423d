#include "algebra/integrate/definite/symmetry.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/integrate/definite/pieces.hpp"
#include "algebra/integrate/definite/signs.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/verify/range.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/math_error.hpp"

namespace flx::definite {
namespace {

/// A common period of the circular functions, steps and remainders in a formula.
std::optional<Expr> likely_period(const Expr& formula, const Expr& x) {
  std::optional<Expr> common;
  for_each_node(formula, [&](const Expr& node) {
    std::optional<Expr> own;
    for (const Function* circular : {&fn::sin, &fn::cos, &fn::tan, &fn::cot, &fn::sec, &fn::csc})
      if (node.is(*circular))
        own = 2 * pi();
    if (node.is(fn::floor) || node.is(fn::ceil) || node.is(fn::modulo))
      own = node.is(fn::modulo) ? node.operand(0) : 1;
    const auto line = own ? as_linear(node.operands().back(), x) : std::nullopt;
    if (!line || !is_nonzero(line->slope))
      return;
    const Expr period = fn::abs(*own / line->slope);
    const Expr ratio = period / common.value_or(period);
    if (ratio.is_number())
      common = common.value_or(period) * ratio.number().numerator();
  });
  return common;
}

/// The constant by which the integrand is multiplied over one period.
std::optional<Expr> growth_over(const Expr& period, const Integral& integral) {
  const Expr& x = integral.x;
  const Expr shifted = transform(substitute(integral.integrand, x, x + period), [](const Expr& node) {
    if (node.is(fn::modulo))
      return node.function().definition(application(node));
    return node.is_call() || node.is_power() ? map_operands(node, multiply_out) : node;
  });
  const Expr original = transform(integral.integrand, [](const Expr& node) {
    return node.is(fn::modulo) ? node.function().definition(application(node)) : node;
  });
  const Expr ratio = shifted == original ? 1 : cancel(expand(shifted) / expand(original));
  return depends_on(ratio, x) ? std::nullopt : std::optional(ratio);
}

Outcome to_infinity(const Integral& integral, const Expr& period, const Expr& growth, Evaluate evaluate) {
  assume_not_identically_zero(integral.integrand, integral.x);
  // Half a period on it is its own negative, and no smaller.
  if (const auto half = growth_over(period / 2, integral); half && is_negative(*half) &&
                                                           is_nonnegative(fn::ln(-*half)) &&
                                                           is_nonzero_somewhere(integral.integrand))
    throw NoValue{"The integral oscillates without a limit."};
  const Outcome first = evaluate(integral.between(integral.from, integral.from + period));
  if (!first || !is_real(*first) || sign_of(growth) <= 0)
    return std::nullopt;
  if (sign_of(1 - growth) > 0)
    return *first / (1 - growth);
  if (const int sign = sign_of(*first); sign != 0 && growth.is_one())
    return sign * infinity();
  if (growth.is_one() && is_nonzero_somewhere(integral.integrand))
    throw NoValue{"The integral oscillates without a limit."};
  return std::nullopt;
}

/// Cancels the integrand with the signs that its sines and cosines have between the bounds.
Expr cancelled_inside(const Integral& integral) {
  const Expr basic = in_basic_functions(integral.integrand);
  const Cell cell = whole_piece(integral).cell;
  std::vector<Expr> parts;
  std::vector<Expr> names;
  for_each_node(basic, [&](const Expr& node) {
    const bool is_part = node == integral.x || node.is(fn::sin) || node.is(fn::cos);
    if (!is_part || free_symbols(node) != std::vector{integral.x})
      return;
    const auto zeros = zeros_in(node, integral.x, cell);
    if (zeros && zeros->empty() &&
        is_positive(substitute(node, integral.x, point_between(cell.lower, cell.upper)))) {
      parts.push_back(node);
      names.push_back(fresh_symbol("p", Range::positive()));
    }
  });
  const Expr apart = transform(substitute(basic, parts, names), [](const Expr& node) {
    if (!node.is_power() || !node.base().is_product())
      return node;
    Expr result = 1;
    for (const Expr& factor : node.base().operands()) {
      if (!is_positive(factor))
        return node;
      result *= pow(factor, node.exponent());
    }
    return result;
  });
  return substitute(factor(expand(apart)), names, parts);
}

bool is_step(const Expr& node) { return node.is(fn::floor) || node.is(fn::ceil); }

/// An entire function that is not constant is whole only at isolated points.
bool is_seldom_whole(const Expr& formula, const Expr& x) {
  const auto may_be_singular = [&](const Expr& node) {
    if (node.is_power())
      return depends_on(node.base(), x) && !(node.exponent().is_integer() && is_positive(node.exponent()));
    return node.is_call() && !node.is(fn::sin) && !node.is(fn::cos);
  };
  return is_real(formula) && !any_node(formula, may_be_singular) && is_nonzero_somewhere(diff(formula, x));
}

} // namespace

std::optional<Integral> without_mirrored_steps(const Integral& integral) {
  const auto& [integrand, x, from, to] = integral;
  if (!any_node(integrand, is_step) || !is_constant(integral.call()))
    return std::nullopt;
  const Interval span = hull(enclose(from).re, enclose(to).re);
  if (!span.is_finite())
    return std::nullopt;
  // Only parts with a value everywhere may cancel, and then the integrand is bounded too.
  std::vector<Expr> steps;
  std::vector<Expr> heights;
  for_each_node(integrand, [&](const Expr& node) {
    if (is_step(node)) {
      steps.push_back(node);
      heights.push_back(fresh_symbol("h"));
    }
  });
  const Expr between_steps = substitute(integrand, steps, heights);
  if (!verify::range_over(between_steps, integral.x, {exact_value(span.lower()), exact_value(span.upper())})
           .continuous)
    return std::nullopt;
  bool is_valid = true;
  const Expr& variable = x;
  const auto by_floors = [&](const Expr& formula) {
    return transform(formula, [&](const Expr& node) {
      if (!is_step(node))
        return node;
      const Expr inner = transform(multiply_out(node.operand(0)), [](const Expr& part) {
        return part.is_call() ? map_operands(part, multiply_out) : part;
      });
      is_valid = is_valid && is_seldom_whole(inner, variable);
      const Expr below = looks_negative(inner) ? -1 - fn::floor(-inner) : fn::floor(inner);
      return node.is(fn::ceil) ? below + 1 : below;
    });
  };
  const Expr original = by_floors(integrand);
  const Expr mean = multiply_out((original + by_floors(substitute(integrand, x, from + to - x))) / 2);
  return is_valid && !any_node(mean, is_step) ? std::optional(integral.of(mean)) : std::nullopt;
}

Outcome by_periods(const Integral& integral, Evaluate evaluate) {
  const auto& [integrand, x, from, to] = integral;
  const auto period = likely_period(integrand, x);
  const auto growth = period ? growth_over(*period, integral) : std::nullopt;
  if (!growth)
    return std::nullopt;
  if (to.is(Constant::Infinity) && !from.is_infinite())
    return to_infinity(integral, *period, *growth, evaluate);
  if (from == -infinity()) {
    const Expr middle = to.is_infinite() ? 0 : to;
    const Outcome left = by_periods({substitute(integrand, x, -x), x, -middle, infinity()}, evaluate);
    const Outcome right = left ? evaluate(integral.between(middle, to)) : std::nullopt;
    return right ? Outcome(add_stretches(*left, *right)) : std::nullopt;
  }
  if (from.is_infinite() || to.is_infinite() || !growth->is_one())
    return std::nullopt;
  const Expr count = fn::floor(cancel((to - from) / *period));
  if (!is_constant(count) ? count.is(fn::floor) : !is_positive(count - 1))
    return std::nullopt;
  const Outcome once = evaluate(integral.between(from, from + *period));
  if (!once || once->is_infinite())
    return is_positive(count) ? once : std::nullopt;
  const Outcome rest = evaluate(integral.between(from, multiply_out(to - count * *period)));
  return rest ? Outcome(count * *once + *rest) : std::nullopt;
}

std::optional<Integral> symmetrized(const Integral& integral) {
  const auto& [integrand, x, from, to] = integral;
  const bool inverts = from.is_zero() && to.is(Constant::Infinity);
  if (!inverts && from.is_infinite() != to.is_infinite())
    return std::nullopt;
  const Expr center = from.is_infinite() || inverts ? Expr(inverts ? 1 : 0) : (from + to) / 2;
  const Expr mirrored =
      inverts ? substitute(integrand, x, 1 / x) / (x * x) : substitute(integrand, x, 2 * center - x);
  const Expr mean = (integrand + mirrored) / 2;
  std::optional<Expr> best;
  for (const Expr& form : {mean, expand(mean), cancelled_inside(integral.of(mean))})
    if (!best || tree_size(form) < tree_size(*best))
      best = form;
  if (decide_zero(*best).value_or(false))
    return integral.of(0);
  return tree_size(*best) <= tree_size(integrand) + 2 && *best != integrand
             ? std::optional(integral.of(*best))
             : std::nullopt;
}

} // namespace flx::definite
