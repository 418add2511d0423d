#include "runtime/doubles/number.hpp"

#include "runtime/expr/enclose.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/program/bulk/shortest.hpp"
#include "runtime/support/math_error.hpp"
#include "runtime/value/unevaluated.hpp"

#include <cmath>

namespace flx::doubles {
namespace {

constexpr double exact_integers = 0x1p53;
constexpr double printed_integers = 0x1p64;

Rational shortest_decimal(double value) {
  if (value == std::floor(value) && std::abs(value) <= exact_integers)
    return static_cast<std::int64_t>(value);
  // These print every digit, so each must be true.
  if (value == std::floor(value) && std::abs(value) < printed_integers)
    return Rational::from_double(value);
  char bytes[bulk::shortest_room];
  const std::string_view text(bytes, bulk::write_shortest(value, bytes) - bytes);
  constexpr std::size_t longest_in_a_word = 19;
  const std::size_t point = text.find('.');
  if (point == text.npos || text.size() - point > longest_in_a_word || text.find('e') != text.npos)
    return Rational::parse(text)->with_decimal(true);
  std::int64_t digits = 0;
  std::int64_t scale = 1;
  for (std::size_t at = value < 0 ? 1 : 0; at < text.size(); ++at) {
    digits = at == point ? digits : digits * 10 + (text[at] - '0');
    scale *= at > point ? 10 : 1;
  }
  return Rational(value < 0 ? -digits : digits, scale).with_decimal(true);
}

/// The first convergent of the continued fraction that rounds to the same double, if it is a simple one.
Rational simple_ratio(const Rational& decimal) {
  constexpr std::uint64_t short_decimal_bits = 40;
  constexpr std::uint64_t simple_bits = 36;
  if (!decimal.is_decimal() || decimal.is_integer() || decimal.bits() < short_decimal_bits)
    return decimal;
  Rational rest = decimal.with_decimal(false);
  std::pair<Rational, Rational> before{0, 1};
  std::pair<Rational, Rational> ratio{1, 0};
  for (;;) {
    const Rational whole = rest.floor();
    before = std::exchange(ratio, {whole * ratio.first + before.first, whole * ratio.second + before.second});
    if (rest == whole || ratio.first.bits() + ratio.second.bits() > simple_bits)
      return decimal;
    if ((ratio.first / ratio.second).to_double() == decimal.to_double())
      return ratio.first / ratio.second;
    rest = 1 / (rest - whole);
  }
}

} // namespace

void throw_too_large() { throw MathError(ErrorKind::Overflow, "The number is too large for a double."); }

std::optional<Number> to_number(const Expr& formula) {
  constexpr std::int64_t digits = 25;
  if (formula.is_number())
    return Number{formula.number().to_double()};
  if (formula.has_symbols())
    return std::nullopt;
  if (formula.is_infinite() && formula.without_coefficient().is(Constant::Infinity))
    return Number{formula.coefficient().sign() * HUGE_VAL};
  auto parts = as_gaussian(formula);
  if (!parts && !formula.is_infinite() && !any_node(formula, is_unevaluated))
    if (const auto rounded = round_to_digits(formula, digits))
      parts = as_gaussian(*rounded);
  return parts ? std::optional(Number{parts->re.to_double(), parts->im.to_double()}) : std::nullopt;
}

Expr to_formula(Number number) {
  if (number.im == 0 && std::isinf(number.re))
    return number.re > 0 ? infinity() : -infinity();
  if (!std::isfinite(number.re) || !std::isfinite(number.im))
    throw_too_large();
  if (number.im == 0)
    return shortest_decimal(number.re);
  return Gaussian{shortest_decimal(number.re), shortest_decimal(number.im)}.formula();
}

Expr as_coefficient(const Expr& formula) {
  const auto parts = as_gaussian(formula);
  return parts ? Gaussian{simple_ratio(parts->re), simple_ratio(parts->im)}.formula() : formula;
}

} // namespace flx::doubles
