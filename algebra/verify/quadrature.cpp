#include "algebra/verify/quadrature.hpp"

#include "algebra/verify/ball_formula.hpp"
#include "algebra/verify/numeric.hpp"
#include "algebra/verify/singular_end.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>
#include <exception>

namespace flx::verify {
namespace {

constexpr long guard_bits = 32;

/// The integrand as Arb calls it. No exception may pass through Arb, so one waits here.
struct Callback {
  BallFormula formula;
  std::exception_ptr failure;

  static int evaluate(acb_ptr value, const acb_struct* x, void* self, slong order, slong precision) {
    auto& callback = *static_cast<Callback*>(self);
    acb_indeterminate(value);
    try {
      if (callback.failure)
        return 0;
      spend(static_cast<std::uint64_t>(precision * precision / 4096));
      acb_set(value,
              callback.formula({x}, precision, order == 0 ? Reading::Continued : Reading::Holomorphic));
    } catch (...) {
      callback.failure = std::current_exception();
    }
    return 0;
  }
};

/// Petras's adaptive Gauss-Legendre rule, as Arb has it.
std::optional<Box> over_bounded(const Expr& integrand, const Expr& x, const Expr& lower, const Expr& upper,
                                long extra_bits) {
  const long goal = Precision::bits();
  const long bits = goal + guard_bits + extra_bits;
  const auto end = [&](const Expr& constant) {
    const Precision precision(bits);
    return to_ball(evaluate(constant), bits);
  };
  acb_calc_integrate_opt_t options;
  acb_calc_integrate_opt_init(options);
  options->eval_limit = 2000 * goal;
  // The largest errors first, so that a far peak sets the scale early.
  options->use_heap = 1;
  options->depth_limit = options->eval_limit;
  RealBall tolerance;
  mag_set_ui_2exp_si(arb_radref(tolerance), 1, -goal);
  Callback callback{BallFormula(integrand, {x}), nullptr};
  Ball result;
  acb_calc_integrate(result, Callback::evaluate, &callback, end(lower), end(upper), goal,
                     arb_radref(tolerance), options, bits);
  if (callback.failure)
    std::rethrow_exception(callback.failure);
  return acb_is_finite(result) != 0 ? std::optional(to_box(result)) : std::nullopt;
}

/// Balls cannot see how small `1 - cos(h)` is, but they can with `2*sin(h/2)^2`.
Expr in_half_angles(const Expr& formula, const Expr& h) {
  return transform(formula, [&](const Expr& node) {
    if ((!node.is(fn::cos) && !node.is(fn::cosh)) || depends_on(node.operand(0) / h, h))
      return node;
    const Expr half = node.operand(0) / 2;
    return node.is(fn::cos) ? 1 - 2 * pow(fn::sin(half), 2) : 1 + 2 * pow(fn::sinh(half), 2);
  });
}

/// The integral for `h` from 0 to 1. Putting `h = euler^-s` spreads a singularity at 0 over the half line,
/// which is cut off where the rest is proved negligible.
std::optional<Box> from_singular_end(const Expr& integrand, const Expr& h, bool cancels) {
  const Interval tolerance = pow(Interval(2), -Precision::bits());
  for (std::int64_t depth = 2; depth <= 48 * Precision::bits(); depth += depth / 2) {
    const auto rest = bound_singular_end(integrand, h, depth);
    if (!rest || !(tolerance - *rest).is_positive())
      continue;
    const Expr s = fresh_symbol("s");
    const auto most =
        over_bounded(substitute(integrand * h, h, exp(-s)), s, 0, depth, cancels ? 4 * depth : 0);
    return most
               ? std::optional(Box(most->re.widened(*rest), is_real(integrand) ? 0 : most->im.widened(*rest)))
               : std::nullopt;
  }
  return std::nullopt;
}

bool is_regular_at(const Expr& integrand, const Expr& x, const Expr& end) {
  if (end.is_infinite())
    return false;
  const slong bits = Precision::bits() + guard_bits;
  Ball around = to_ball(evaluate(end), bits);
  RealBall radius;
  mag_set_ui_2exp_si(arb_radref(radius), 1, -Precision::bits() / 2);
  acb_add_error_mag(around, arb_radref(radius));
  return acb_is_finite(BallFormula(integrand, {x})({around}, bits, Reading::Holomorphic)) != 0;
}

/// The integral over the stretch between `inner` and `end`, on whichever side that lies.
std::optional<Box> towards(const Expr& integrand, const Expr& x, const Expr& inner, const Expr& end,
                           int side) {
  if (is_regular_at(integrand, x, end))
    return over_bounded(integrand, x, side > 0 ? inner : end, side > 0 ? end : inner, 0);
  const Expr h = fresh_symbol("h", Range::positive());
  if (end.is_infinite())
    return from_singular_end(substitute(integrand, x, inner + side * (1 / h - 1)) / (h * h), h, false);
  const Expr length = side * (end - inner);
  return from_singular_end(length * in_half_angles(substitute(integrand, x, end - side * length * h), h), h,
                           true);
}

/// A factor that lifts a tiny integrand to about 1, so that an absolute tolerance is a relative one too.
Expr magnifier(const Expr& integrand, const Expr& x, Operands points) {
  std::optional<Rational> largest;
  for (const Expr& point : points) {
    const Interval size = point.is_infinite() ? 0 : abs(evaluate(integrand, {x}, {evaluate(point)}));
    if (const Interval logarithm = ln(size); logarithm.is_finite())
      largest = std::max(largest.value_or(logarithm.midpoint()), logarithm.midpoint());
  }
  return largest && *largest < -30 ? exp(Expr(-largest->floor())) : 1;
}

std::optional<Box> to_absolute_tolerance(const Expr& integrand, const Expr& x, const Expr& lower,
                                         const Expr& middle, const Expr& upper) {
  if (is_regular_at(integrand, x, lower) && is_regular_at(integrand, x, upper))
    return over_bounded(integrand, x, lower, upper, 0);
  const auto left = towards(integrand, x, middle, lower, -1);
  const auto right = left ? towards(integrand, x, middle, upper, 1) : std::nullopt;
  return right ? std::optional(*left + *right) : std::nullopt;
}

} // namespace

std::optional<Box> quadrature(const Expr& integrand, const Expr& x, const Expr& lower, const Expr& upper,
                              Tolerance tolerance) {
  // Arb first works out the nodes of its rules.
  spend(static_cast<std::uint64_t>(Precision::bits() * Precision::bits() / 4));
  const auto middle = rational_between(lower, upper);
  if (!middle)
    return std::nullopt;
  const Expr factor = tolerance == Tolerance::Relative ? magnifier(integrand, x, {lower, *middle, upper}) : 1;
  const auto bounds = to_absolute_tolerance(factor * integrand, x, lower, *middle, upper);
  return bounds ? std::optional(*bounds / evaluate(factor)) : std::nullopt;
}

} // namespace flx::verify
