#include "algebra/simplify/signs.hpp"

#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/verify/range.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

namespace flx {
namespace {

using namespace may_be;

bool is_one_sided(unsigned signs) { return (signs & positive) == 0 || (signs & negative) == 0; }

unsigned negated(unsigned signs) {
  return (signs & zero) | ((signs & positive) != 0 ? negative : 0) | ((signs & negative) != 0 ? positive : 0);
}

unsigned multiplied(unsigned a, unsigned b) {
  return ((a | b) & zero) | ((a & positive) != 0 ? b : 0) | ((a & negative) != 0 ? negated(b) : 0);
}

unsigned signs_by_intervals(const Expr& formula) {
  const std::vector<Expr> symbols = free_symbols(formula);
  if (symbols.empty() || symbols.front().symbol().range.complex)
    return real;
  const Range& range = symbols.front().symbol().range;
  const auto end = [](const std::optional<Bound>& bound) {
    return bound ? std::optional(bound->value) : std::nullopt;
  };
  const verify::RealRange values =
      verify::range_over(formula, symbols.front(), {end(range.lower), end(range.upper)});
  if (values.sign != 0)
    return values.sign > 0 ? positive : negative;
  if (values.lower && values.lower->sign() >= 0)
    return positive | zero;
  return values.upper && values.upper->sign() <= 0 ? negative | zero : real;
}

/// A quadratic with no two real roots keeps the sign of its leading coefficient.
unsigned signs_of_quadratic(const Polynomial& polynomial) {
  for (const Expr& generator : polynomial.generators()) {
    if (polynomial.degree(generator) != 2)
      continue;
    const unsigned leading = possible_signs(polynomial.leading_coefficient(generator).formula());
    if (leading != positive && leading != negative)
      continue;
    const unsigned gap = provable_signs(discriminant(polynomial, generator).formula());
    if ((gap & ~(negative | zero)) == 0)
      return leading | (gap & zero);
  }
  return real;
}

unsigned signs_of_irreducible(const Polynomial& polynomial) {
  const Expr formula = polynomial.formula();
  unsigned signs = possible_signs(formula) & real;
  if (signs != positive && signs != negative)
    signs &= signs_of_quadratic(polynomial);
  return signs == positive || signs == negative ? signs : signs & signs_by_intervals(formula);
}

unsigned signs_by_factors(const Expr& formula) {
  const Fraction fraction = to_fraction(formula);
  if (fraction.is_zero())
    return zero;
  for (const Expr& generator : fraction.generators())
    if (!is_real(generator))
      return real;
  unsigned signs = positive;
  for (const Polynomial* part : {&fraction.numerator(), &fraction.denominator()}) {
    const Factorization factors = irreducible_factors(*part);
    signs = factors.unit.sign() > 0 ? signs : negated(signs);
    for (const auto& [base, exponent] : factors.factors) {
      const unsigned own = signs_of_irreducible(base) & (part == &fraction.numerator() ? real : ~zero);
      signs = multiplied(signs, exponent % 2 == 0 ? positive | (own & zero) : own);
    }
  }
  return signs;
}

} // namespace

unsigned provable_signs(const Expr& formula) {
  constexpr std::uint64_t steps = 200'000;
  const unsigned known = possible_signs(formula);
  if ((known & imaginary) != 0 || (known & (known - 1)) == 0 || formula.is_symbol() ||
      !formula.has_symbols() || formula.is_infinite())
    return known;
  const unsigned found = within_budget(steps, [&]() -> unsigned {
    try {
      const unsigned signs = known & signs_by_factors(formula);
      return is_one_sided(signs) || !formula.is_sum() ? signs : signs & signs_by_intervals(formula);
    } catch (const MathError&) {
      return known;
    }
  });
  return found == 0 ? known : found;
}

} // namespace flx
