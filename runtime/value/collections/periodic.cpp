#include "runtime/value/collections/periodic.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/objects.hpp"

namespace flx {
namespace {

/// A step in `x` that changes a polynomial with rational coefficients by an integer.
std::optional<Rational> period_of_fraction(const Expr& formula, const Expr& x) {
  Rational period = 1;
  const Expr polynomial = multiply_out(formula);
  for (const Expr& term : polynomial.terms()) {
    const Expr power = term.without_coefficient();
    if (!power.is_one() &&
        (power.base() != x || !power.exponent().is_integer() || power.exponent().number().sign() < 0))
      return std::nullopt;
    period = lcm(period, term.coefficient().denominator());
  }
  return period;
}

std::optional<Rational> period_of(const Expr& formula, const Expr& x) {
  if (!depends_on(formula, x))
    return formula.has_symbols() ? std::nullopt : std::optional<Rational>(1);
  if (formula.is(fn::in_integers) || formula.is(fn::even))
    return period_of_fraction(formula.operand(0) / (formula.is(fn::even) ? 2 : 1), x);
  if (formula.is(fn::modulo) && formula.operand(0).is_number())
    return period_of_fraction(formula.operand(1) / formula.operand(0), x);
  if (formula.is_power() && formula.base() == -1)
    return period_of_fraction(formula.exponent() / 2, x);
  std::optional<Rational> period = formula.is_symbol() ? std::nullopt : std::optional<Rational>(1);
  for (const Expr& operand : formula.operands()) {
    const auto own = period ? period_of(operand, x) : std::nullopt;
    period = own ? std::optional(lcm(*period, *own)) : std::nullopt;
  }
  return period;
}

} // namespace

std::optional<Value> count_by_period(const Region& region, const Expr& condition, const Expr& x) {
  constexpr int longest_period = 100'000;
  const std::vector<Region::Gap> gaps = region.gaps();
  if (!x.symbol().range.integer || (gaps.front().kinds == 0 && gaps.back().kinds == 0))
    return std::nullopt;
  const auto period = period_of(condition, x);
  if (!period || *period > longest_period)
    return std::nullopt;
  for (Rational residue = 0; residue < *period; residue += 1) {
    const Expr holds = substitute(condition, x, residue);
    if (!holds.is(Constant::False))
      return holds.is(Constant::True) ? std::optional(countable()) : std::nullopt;
  }
  return 0;
}

} // namespace flx
