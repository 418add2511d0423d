#include "algebra/simplify/constants.hpp"

#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/simplify/zero.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx {
namespace {

constexpr long guessing_bits = 192;

/// The convergent of the continued fraction with a short denominator that lies within the bounds.
std::optional<Rational> rational_within(const Interval& bounds) {
  constexpr std::uint64_t longest = 40;
  if (!bounds.is_finite() || std::abs(bounds.to_double()) > 1e18 ||
      (!bounds.contains_zero() && std::abs(bounds.to_double()) < 1e-18))
    return std::nullopt;
  if (bounds.contains_zero())
    return 0;
  Rational rest = bounds.midpoint();
  std::pair<Rational, Rational> previous{0, 1};
  std::pair<Rational, Rational> current{1, 0};
  while (current.second.bits() <= longest) {
    const Rational whole = rest.floor();
    previous = {whole * current.first + previous.first, whole * current.second + previous.second};
    std::swap(previous, current);
    if (const Rational guess = current.first / current.second; (bounds - guess).contains_zero())
      return guess;
    rest = 1 / (rest - whole);
  }
  return std::nullopt;
}

std::optional<Rational> guess_rational(const Expr& constant) {
  const Precision precision(guessing_bits);
  const Box value = enclose(constant);
  return value.im.contains_zero() ? rational_within(value.re) : std::nullopt;
}

/// An n-th root of `a + b*sqrt(c)` is `p + q*sqrt(c)` if, with the conjugate root, it has a rational sum and
/// difference over `sqrt(c)`. For a square root it is enough that their squares are rational.
std::optional<Expr> denested(const Expr& power) {
  if (!power.is_power() || !power.exponent().is_number() || power.exponent().is_integer() ||
      !is_positive(power.base()))
    return std::nullopt;
  const Expr radicand = expand(power.base());
  if (radicand.terms().size() != 2)
    return std::nullopt;
  const Rational degree = power.exponent().number().denominator();
  const Expr other = radicand.operand(0) - radicand.operand(1);
  const Expr root = pow(radicand, 1 / degree);
  const Expr partner = pow(is_negative(other) ? -other : other, 1 / degree);
  const auto first = guess_rational(pow(root + partner, 2));
  const auto second = guess_rational(pow(root - partner, 2));
  if (!first || !second)
    return std::nullopt;
  const Expr guess = sqrt(Expr(*first)) / 2 + sqrt(Expr(*second)) / (is_positive(root - partner) ? 2 : -2);
  if (!proves_zero(guess - root))
    return std::nullopt;
  return to_fraction(pow(guess, power.exponent().number().numerator())).rationalized().formula();
}

} // namespace

std::optional<Expr> recognized_constant(const Expr& constant) {
  if (!is_constant(constant))
    return std::nullopt;
  for (const Expr& unit : {Expr(1), pi()})
    if (const auto guess = guess_rational(constant / unit); guess && proves_zero(constant - *guess * unit))
      return *guess * unit;
  if (const auto square = guess_rational(pow(constant, 2)); square && square->sign() > 0)
    if (const Expr guess = sqrt(Expr(*square)) * (is_negative(constant) ? -1 : 1);
        proves_zero(constant - guess))
      return guess;
  return denested(constant);
}

} // namespace flx
