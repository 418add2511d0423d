#include "algebra/verify/quadrature.hpp"

#include "algebra/verify/ball_formula.hpp"
#include "algebra/verify/numeric.hpp"
#include "algebra/verify/singular_end.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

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
  return from_singular_end(length * substitute(integrand, x, end - side * length * h), h, true);
}

} // namespace

std::optional<Box> quadrature(const Expr& integrand, const Expr& x, const Expr& lower, const Expr& upper) {
  if (is_regular_at(integrand, x, lower) && is_regular_at(integrand, x, upper))
    return over_bounded(integrand, x, lower, upper, 0);
  const auto middle = rational_between(lower, upper);
  const auto left = middle ? towards(integrand, x, *middle, lower, -1) : std::nullopt;
  const auto right = left ? towards(integrand, x, *middle, upper, 1) : std::nullopt;
  return right ? std::optional(*left + *right) : std::nullopt;
}

} // namespace flx::verify
