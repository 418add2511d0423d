#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions/rules.hpp"
#include "runtime/expr/functions/turns.hpp"
#include "runtime/expr/traverse.hpp"

#include <cmath>

namespace flx::fn {
namespace {

/// The multiple of pi whose `forward` is the constant: guessed from its digits, then proved.
Reduced known_angle(Application x, const Function& forward) {
  constexpr int steps = 120;
  if (x[0].has_symbols() || !is_real(x[0]))
    return std::nullopt;
  const Precision precision(64);
  const Box value = flx::enclose(x[0]);
  const Interval turn = x.function.enclose({value}).re * steps / Interval::pi();
  const double nearest = std::round(turn.to_double());
  if (!(std::abs(turn.to_double() - nearest) < 1e-9) || std::abs(nearest) * 2 >= steps)
    return std::nullopt;
  const Expr angle = rational(static_cast<std::int64_t>(nearest), steps) * pi();
  return decide_zero(forward(angle) - x[0]).value_or(false) ? Reduced(angle) : std::nullopt;
}

/// The angle of which the value is written as the sine.
Reduced angle_with_sine(const Expr& value) {
  const Expr& call = value.base();
  const bool inverted = value.exponent() == -1;
  if (!inverted && value.is_power())
    return std::nullopt;
  if (call.is(inverted ? csc : sin))
    return call.operand(0);
  return call.is(inverted ? sec : cos) ? Reduced(pi() / 2 - call.operand(0)) : std::nullopt;
}

/// The same for the tangent.
Reduced angle_with_tangent(const Expr& value) {
  const Expr& call = value.factors().front().base();
  if (!call.is(sin) && !call.is(cos) && !call.is(tan) && !call.is(cot))
    return std::nullopt;
  const Expr& angle = call.operand(0);
  for (const Expr& tangent :
       {hold(tan, {angle}), 1 / hold(cot, {angle}), hold(sin, {angle}) / hold(cos, {angle})})
    if (value == tangent || value == 1 / tangent)
      return value == tangent ? angle : pi() / 2 - angle;
  return std::nullopt;
}

/// The principal angle with the same sine.
Reduced folded_for_sine(const Reduced& angle) {
  const auto turns = angle ? half_turns_in(*angle) : std::nullopt;
  return turns ? Reduced(spread_coefficient((*angle - *turns * pi()) * (turns->is_even() ? 1 : -1)))
               : std::nullopt;
}

Reduced exact_arcsin(Application x) {
  if (x[0].is_one())
    return pi() / 2;
  if (const auto real = imaginary_multiple(x[0]))
    return imaginary_unit() * arcsinh(*real);
  const Reduced folded = folded_for_sine(angle_with_sine(x[0]));
  return folded ? folded : known_angle(x, sin);
}

/// A function that is defined by another, where that one has an exact value.
template <const Function& Inner> Reduced closed_by_definition(Application x) {
  const Expr size = x[0].without_coefficient();
  const bool may_close =
      !x[0].has_symbols() || angle_with_sine(size) || angle_with_sine(1 / size) || angle_with_tangent(size);
  return may_close ? by_definition_without(x, Inner) : std::nullopt;
}

Reduced exact_arctan(Application x) {
  if (x[0].is(Constant::Infinity))
    return pi() / 2;
  if (x[0].is_infinite())
    throw_at_infinity(x);
  if (x[0].is(Constant::ImaginaryUnit))
    throw_undefined("arctan has poles at i and -i.");
  const Reduced angle = angle_with_tangent(x[0]);
  const auto turns = angle ? half_turns_in(*angle) : std::nullopt;
  return turns ? *angle - *turns * pi() : known_angle(x, tan);
}

Reduced exact_arctan2(Application call) {
  const Expr& y = call[0];
  const Expr& x = call[1];
  if (is_positive(x))
    return arctan(y / x);
  if (is_negative(x) && (is_nonnegative(y) || is_negative(y)))
    return arctan(y / x) + (is_negative(y) ? -pi() : pi());
  if (x.is_zero() && (is_positive(y) || is_negative(y)))
    return sign(y) * pi() / 2;
  return std::nullopt;
}

Expr within_unit(Application x) { return all_of({less_equal(-1, x[0]), less_equal(x[0], 1)}); }
Expr outside_unit(Application x) { return any_of({less_equal(x[0], -1), less_equal(1, x[0])}); }
Expr arcsin_slope(const Expr& x) { return 1 / sqrt(1 - x * x); }
Expr arcsec_slope(const Expr& x) {
  return is_real(x) ? 1 / (abs(x) * sqrt(x * x - 1)) : arcsin_slope(1 / x) / (x * x);
}
constexpr unsigned nonnegative = may_be::zero | may_be::positive;

} // namespace

constinit const Function arcsin{.name = "arcsin",
                                .help = "arcsin(x): the inverse sine, from -pi/2 to pi/2",
                                .latex = "\\arcsin\\left($0\\right)",
                                .cpp = "asin($0)",
                                .parity = Parity::Odd,
                                .exact = exact_arcsin,
                                .domain = within_unit,
                                .partial = [](Application x, std::size_t) { return arcsin_slope(x[0]); },
                                .signs = sign_of_argument,
                                .enclose = [](Boxes x) { return flx::arcsin(x[0]); }};

constinit const Function arccos{.name = "arccos",
                                .help = "arccos(x): the inverse cosine, from 0 to pi",
                                .latex = "\\arccos\\left($0\\right)",
                                .cpp = "acos($0)",
                                .exact = closed_by_definition<arcsin>,
                                .domain = within_unit,
                                .definition = [](Application x) { return pi() / 2 - arcsin(x[0]); },
                                .partial = [](Application x, std::size_t) { return -arcsin_slope(x[0]); },
                                .signs = signs_if_real<nonnegative>};

constinit const Function arctan{.name = "arctan",
                                .help = "arctan(x): the inverse tangent, between -pi/2 and pi/2",
                                .latex = "\\arctan\\left($0\\right)",
                                .cpp = "atan($0)",
                                .parity = Parity::Odd,
                                .takes_infinity = true,
                                .exact = exact_arctan,
                                .partial = [](Application x, std::size_t) { return 1 / (1 + x[0] * x[0]); },
                                .signs = sign_of_argument,
                                .enclose = [](Boxes x) { return flx::arctan(x[0]); }};

constinit const Function arccot{.name = "arccot",
                                .help = "arccot(x): the inverse cotangent, between 0 and pi",
                                .cpp = "atan2(1, $0)",
                                .takes_infinity = true,
                                .exact = closed_by_definition<arctan>,
                                .definition = [](Application x) { return pi() / 2 - arctan(x[0]); },
                                .partial = [](Application x, std::size_t) { return -1 / (1 + x[0] * x[0]); },
                                .signs = signs_if_real<may_be::positive>};

constinit const Function arcsec{.name = "arcsec",
                                .help = "arcsec(x): the inverse secant, from 0 to pi",
                                .takes_infinity = true,
                                .exact = closed_by_definition<arccos>,
                                .domain = outside_unit,
                                .definition = [](Application x) { return arccos(1 / x[0]); },
                                .partial = [](Application x, std::size_t) { return arcsec_slope(x[0]); },
                                .signs = signs_if_real<nonnegative>};

constinit const Function arccsc{.name = "arccsc",
                                .help = "arccsc(x): the inverse cosecant, from -pi/2 to pi/2",
                                .parity = Parity::Odd,
                                .takes_infinity = true,
                                .exact = closed_by_definition<arcsin>,
                                .domain = outside_unit,
                                .definition = [](Application x) { return arcsin(1 / x[0]); },
                                .partial = [](Application x, std::size_t) { return -arcsec_slope(x[0]); },
                                .signs = sign_of_argument};

constinit const Function arctan2{
    .name = "arctan2",
    .arity = 2,
    .help = "arctan2(y, x): the angle of the point (x, y), above -pi and up to pi",
    .cpp = "atan2($0, $1)",
    .real_arguments = true,
    .exact = exact_arctan2,
    .domain =
        [](Application x) {
          return any_of({not_equal(x[0], 0), not_equal(x[1], 0)});
        },
    .partial = [](Application x,
                  std::size_t index) { return (index == 0 ? x[1] : -x[0]) / (x[0] * x[0] + x[1] * x[1]); },
    .signs = any_real,
    .enclose =
        [](Boxes x) {
          return x[0].is_real() && x[1].is_real() ? Box(flx::arctan2(x[0].re, x[1].re)) : Box::unknown();
        }};

} // namespace flx::fn
