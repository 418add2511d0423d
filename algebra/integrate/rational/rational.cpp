#include "algebra/integrate/rational/rational.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/rational/hermite.hpp"
#include "algebra/integrate/rational/logarithms.hpp"
#include "algebra/integrate/rational/roots.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/poly/convert.hpp"

namespace flx::integration {
namespace {

std::optional<Expr>
pole_by_pole(const PartialFractions& poles, const Expr& x,
             FunctionRef<std::optional<Expr>(const Univariate&, const Univariate&, const Expr&)> method) {
  std::vector<Expr> terms;
  for (const PartialFraction& pole : poles.fractions) {
    const auto logarithms = method(pole.numerator, pole.base, x);
    if (!logarithms)
      return std::nullopt;
    terms.push_back(*logarithms);
  }
  return sum(terms);
}

/// The roots of `x^7 - 1` are known, though those of its factor of degree 6 are not plain from that factor.
std::optional<Expr> all_poles_together(const Fraction& fraction, const Expr& x) {
  const Univariate top(fraction.numerator(), x);
  const Univariate bottom(fraction.denominator(), x);
  if (auto logarithms = integrate_simple_poles(top, bottom, x))
    return logarithms;
  for (std::int64_t degree = bottom.degree() + 1; degree <= 3 * bottom.degree(); ++degree)
    if (const auto [cofactor, rest] = divide(Univariate::monomial(1, degree), bottom); rest.degree() == 0)
      return integrate_simple_poles(top * cofactor, bottom * cofactor, x);
  return std::nullopt;
}

std::optional<Expr> by_any_roots(const Univariate& numerator, const Univariate& denominator, const Expr& x) {
  const auto logarithms = integrate_simple_poles(numerator, denominator, x);
  return logarithms ? logarithms : over_isolated_roots(numerator, denominator, x);
}

} // namespace

std::optional<Expr> integrate_rational(const Expr& integrand, const Expr& x, IsolatedRoots roots) {
  return is_rational_in(integrand, x) ? integrate_rational(to_fraction(integrand), x, roots) : std::nullopt;
}

std::optional<Expr> integrate_rational(const Fraction& integrand, const Expr& x, IsolatedRoots roots) {
  if (integrand.is_zero())
    return 0;
  const Reduction reduction = hermite_reduce(apart(integrand, x));
  auto logarithms = pole_by_pole(reduction.rest, x, integrate_simple_poles);
  if (!logarithms)
    logarithms = all_poles_together(sum_of(reduction.rest, x), x);
  if (!logarithms && roots == IsolatedRoots::Allowed)
    logarithms = pole_by_pole(reduction.rest, x, by_any_roots);
  if (!logarithms)
    return std::nullopt;
  return *logarithms + compact_but_for_constant(reduction.solved, x, centres_of(integrand, x));
}

} // namespace flx::integration
