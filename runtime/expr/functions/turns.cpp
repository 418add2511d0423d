#include "runtime/expr/functions/turns.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx {
namespace {

std::optional<Rational> nearest_half_turn(const Expr& constant) {
  const Expr turns = fn::floor(multiply_out(constant / pi()) + rational(1, 2));
  return turns.is_number() ? std::optional(turns.number().with_decimal(false)) : std::nullopt;
}

/// For an angle that is linear in a symbol with two bounds, the ends of its range.
std::optional<std::pair<Expr, Expr>> ends_of(const Expr& angle) {
  const std::vector<Expr> symbols = free_symbols(angle);
  const auto line = symbols.size() == 1 ? as_linear(angle, symbols[0]) : std::nullopt;
  if (!line)
    return std::nullopt;
  const Range& range = symbols[0].symbol().range;
  if (!range.lower || !range.upper)
    return std::nullopt;
  return std::pair(line->slope * range.lower->value + line->offset,
                   line->slope * range.upper->value + line->offset);
}

} // namespace

std::optional<Rational> half_turns_in(const Expr& angle) {
  if (is_constant(angle)) {
    const Expr along = fn::re(angle);
    const auto turns = nearest_half_turn(along);
    return turns && (is_real(angle) || is_positive(along - (*turns - Rational(1, 2)) * pi())) ? turns
                                                                                              : std::nullopt;
  }
  if (!is_real(angle))
    return std::nullopt;
  if (is_positive(pi() / 2 - fn::abs(angle)) ||
      (is_nonnegative(pi() / 2 - angle) && is_nonnegative(pi() / 2 + angle)))
    return 0;
  const auto ends = ends_of(angle);
  const auto turns = ends ? nearest_half_turn((ends->first + ends->second) / 2) : std::nullopt;
  const auto is_inside = [&](const Expr& end) {
    return is_nonnegative(pi() / 2 - fn::abs(end - *turns * pi()));
  };
  return turns && is_inside(ends->first) && is_inside(ends->second) ? turns : std::nullopt;
}

std::optional<Expr> with_principal_phase(const Expr& z) {
  const Expr turns = fn::ceil(multiply_out(fn::im(z) / (2 * pi())) - rational(1, 2));
  if (!turns.is_number())
    return std::nullopt;
  return spread_coefficient(z) - 2 * pi() * imaginary_unit() * turns.number().with_decimal(false);
}

} // namespace flx
