#include "algebra/integrate/rational/rational.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/rational/hermite.hpp"
#include "algebra/integrate/rational/logarithms.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/poly/convert.hpp"

namespace flx::integration {

std::optional<Expr> integrate_rational(const Expr& integrand, const Expr& x) {
  return is_rational_in(integrand, x) ? integrate_rational(to_fraction(integrand), x) : std::nullopt;
}

std::optional<Expr> integrate_rational(const Fraction& integrand, const Expr& x) {
  if (integrand.is_zero())
    return 0;
  const Reduction reduction = hermite_reduce(apart(integrand, x));
  std::vector<Expr> terms;
  for (const PartialFraction& pole : reduction.rest.fractions) {
    const auto logarithms = integrate_simple_poles(pole.numerator, pole.base, x);
    if (!logarithms)
      return std::nullopt;
    terms.push_back(*logarithms);
  }
  terms.push_back(compact_but_for_constant(reduction.solved, x, centres_of(integrand, x)));
  return sum(terms);
}

} // namespace flx::integration
