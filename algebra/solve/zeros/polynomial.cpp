// Roots in radicals where those are readable, and otherwise isolated.

#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/poly/univariate.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/zeros/methods.hpp"
#include "algebra/verify/numeric.hpp"
#include "algebra/verify/polynomial_roots.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/ranked_root.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>
#include <numeric>

namespace flx::solving {
namespace {

/// A square root up to its sign, with square factors taken out, and what is left under it.
std::pair<Expr, Expr> take_out_squares(const Expr& radicand) {
  if (is_constant(radicand))
    return {1, radicand};
  const Fraction fraction = to_fraction(radicand);
  Expr outside = 1;
  Expr inside = 1;
  for (const int side : {1, -1}) {
    const Factorization parts = square_free_factors(side > 0 ? fraction.numerator() : fraction.denominator());
    Polynomial odd = parts.unit.sign();
    outside *= pow(parts.unit.abs(), rational(side, 2));
    for (const Factor& factor : parts.factors) {
      outside *= pow(factor.base.formula(), side * (factor.exponent / 2));
      odd *= factor.base.pow(factor.exponent % 2);
    }
    inside *= pow(odd.formula(), side);
  }
  return {outside, inside};
}

Zeros quadratic_zeros(Operands c, bool complex) {
  const Expr discriminant = cancel(c[1] * c[1] - 4 * c[2] * c[0]);
  const auto roots = roots_of_degree(2, c[1].is_zero() ? -c[0] / c[2] : discriminant, complex);
  Zeros zeros;
  for (const Candidate& root : roots)
    zeros.candidates.push_back({c[1].is_zero() ? root.value : (root.value - c[1]) / (2 * c[2]), root.guard});
  return zeros;
}

/// A polynomial in a power of `x - centre`.
Zeros by_symmetry(Operands c, const Search& search) {
  const auto degree = static_cast<std::int64_t>(c.size()) - 1;
  const Fraction centre = to_fraction(-c[degree - 1] / (degree * c[degree]));
  const Univariate centred =
      Univariate(to_fractions(c)).compose(Univariate(std::vector<Fraction>{centre, 1}));
  std::int64_t step = 0;
  for (std::int64_t power = 1; power <= degree; ++power)
    step = centred[power].is_zero() ? step : std::gcd(step, power);
  if (step == 1 || (degree / step > 2 && degree / step != 4))
    return Zeros::unknown();
  const Expr u = fresh_symbol("u", {.complex = search.complex});
  std::vector<Expr> terms;
  for (std::int64_t power = 0; power <= degree; power += step)
    terms.push_back(centred[power].formula() * pow(u, power / step));
  const Zeros powers = zeros_of(sum(terms), {u, {}, search.complex, false, search.depth});
  Zeros zeros{{}, powers.complete};
  for (const Candidate& power : powers.candidates) {
    // A radical of an isolated root reads no better than an isolated root.
    if (is_constant(power.value) && power.value.has_symbols())
      return Zeros::unknown();
    for (const Candidate& root : roots_of_degree(step, multiply_out(power.value), search.complex))
      zeros.candidates.push_back({centre.formula() + root.value, all_of({power.guard, root.guard})});
  }
  return zeros;
}

/// A quartic whose coefficients read the same both ways is a quadratic in `x + 1/x`, or in `x - 1/x`.
Zeros reciprocal_zeros(Operands c, const Search& search) {
  if (c.size() != 5 || c[0] != c[4] || (c[1] != c[3] && c[1] != -c[3]))
    return Zeros::unknown();
  const int sign = c[1] == c[3] ? 1 : -1;
  Zeros zeros;
  for (const Candidate& middle :
       quadratic_zeros({c[2] - 2 * sign * c[4], c[3], c[4]}, search.complex).candidates)
    for (const Candidate& root : quadratic_zeros({sign, -middle.value, 1}, search.complex).candidates)
      zeros.candidates.push_back({root.value, all_of({middle.guard, root.guard})});
  return zeros;
}

/// The real roots for all values of the coefficients but those that make each of them 0.
Zeros ranked_zeros(Operands c, const Search& search) {
  constexpr std::size_t most_coefficients = 25;
  if (c.size() > most_coefficients || any_node(collected_polynomial(c, search.x), [](const Expr& node) {
        return node.is(Constant::ImaginaryUnit);
      }))
    return Zeros::unknown();
  // A root that is always alone is an ordinary `root_of`, of which more is known.
  const Expr formula = collected_polynomial(c, search.x);
  const Expr slope = diff(formula, search.x);
  if (!has_parameters(slope, search.x) && (is_nonnegative(slope) || is_nonpositive(slope)))
    if (Zeros alone = monotonic_zeros(formula, {search.x, {}, false, true, search.depth}); alone.complete)
      return alone;
  std::vector<Expr> vanishing;
  for (const Expr& coefficient : c)
    vanishing.push_back(fn::equal(coefficient, 0));
  assume_not(all_of(vanishing));
  const Expr& variable = verify::root_variable();
  const Expr polynomial = collected_polynomial(c, variable);
  Zeros zeros;
  for (std::int64_t rank = 0; rank + 1 < std::ssize(c); ++rank)
    zeros.candidates.push_back(
        {fn::ranked_root(polynomial, variable, rank), fn::less(rank, fn::root_count(polynomial, variable))});
  return zeros;
}

Expr unit_root(const Rational& turn) {
  const Expr angle = turn * pi();
  return multiply_out(fn::cos(angle) + imaginary_unit() * fn::sin(angle));
}

} // namespace

Expr either_square_root(const Expr& value) {
  const auto [outside, inside] = take_out_squares(value);
  return outside * sqrt(inside);
}

std::vector<Candidate> roots_of_degree(std::int64_t degree, const Expr& value, bool complex) {
  if (degree == 1 || decide_zero(value) == true)
    return {{degree == 1 ? value : 0}};
  if (complex && Assumptions::are_collected() && is_real(value) && !is_nonnegative(value) &&
      !is_nonpositive(value)) {
    // With a real radical for each sign, generated code can tell the roots' parts exactly.
    std::vector<Candidate> roots;
    roots.reserve(2 * degree);
    for (std::int64_t index = 0; index < 2 * degree; ++index)
      roots.push_back({pow(fn::abs(value), rational(1, degree)) * unit_root(Rational(index, degree)),
                       index % 2 == 0 ? fn::less_equal(0, value) : fn::less(value, 0)});
    return roots;
  }
  if (complex && degree > 2) {
    check_cells(static_cast<double>(degree));
    const bool negative = is_negative(value);
    std::vector<Candidate> roots;
    roots.reserve(degree);
    for (std::int64_t index = 0; index < degree; ++index)
      roots.push_back({pow(negative ? -value : value, rational(1, degree)) *
                       unit_root(Rational(2 * index + (negative ? 1 : 0), degree))});
    return roots;
  }
  if (degree % 2 == 1)
    return {{fn::root(degree, value)}};
  const auto [outside, inside] = degree == 2 ? take_out_squares(value) : std::pair<Expr, Expr>(1, value);
  const Expr guard = complex ? truth(true) : fn::less_equal(0, inside);
  if (!guard.is(Constant::True))
    assume_nonzero(outside);
  if (guard.is(Constant::False))
    return {};
  const Expr root = outside * pow(inside, rational(1, degree));
  return {{-root, guard}, {root, guard}};
}

Zeros polynomial_zeros(Operands coefficients, const Search& search) {
  while (!coefficients.empty() && decide_zero(coefficients.back()) == true)
    coefficients = coefficients.take(coefficients.size() - 1);
  // Nested radicals lose digits, and meet where only the polynomial itself can tell.
  const bool is_binomial =
      coefficients.size() < 4 || std::all_of(coefficients.begin() + 1, coefficients.end() - 1,
                                             [](const Expr& c) { return c.is_zero(); });
  if (Assumptions::are_collected() && !search.complex && !is_binomial &&
      !std::all_of(coefficients.begin(), coefficients.end(), is_constant))
    return ranked_zeros(coefficients, search);
  if (!coefficients.empty())
    assume_nonzero(coefficients.back());
  if (coefficients.size() < 2)
    return {{}, true, !coefficients.empty()};
  if (coefficients.size() == 2)
    return {{{-coefficients[0] / coefficients[1]}}};
  if (coefficients.size() == 3)
    return quadratic_zeros(coefficients, search.complex);
  for (const auto method : {by_symmetry, reciprocal_zeros})
    if (Zeros found = method(coefficients, search); found.complete)
      return found;
  std::vector<Rational> numbers;
  for (const Expr& coefficient : coefficients) {
    if (!coefficient.is_number())
      return Zeros::unknown();
    numbers.push_back(coefficient.number());
  }
  Zeros zeros;
  for (const Expr& root : verify::real_roots_as_nodes(numbers))
    zeros.candidates.push_back({root});
  for (const Expr& root : search.complex ? verify::imaginary_roots_as_nodes(numbers) : std::vector<Expr>())
    zeros.candidates.push_back({root});
  return zeros;
}

} // namespace flx::solving
