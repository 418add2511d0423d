#include "algebra/integrate/rational/logarithms.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/answer/sample.hpp"
#include "algebra/integrate/rational/roots.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/poly/convert.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"

#include <numeric>

namespace flx::integration {
namespace {

/// The greatest `k` for which this is a polynomial in `x^k`.
std::int64_t step_of(const Univariate& polynomial) {
  std::int64_t step = 0;
  for (std::int64_t power = 1; power <= polynomial.degree(); ++power)
    if (!polynomial[power].is_zero())
      step = std::gcd(step, power);
  return step;
}

/// Rioboo's sum of arctangents of polynomials, which has the derivative of `arctan(a/b)` but not its jumps.
Expr continuous_arctangent(const Univariate& a, const Univariate& b, const Expr& x) {
  const auto arctangent = [&](const Univariate& polynomial) {
    return polynomial.degree() < 1 ? Expr(0) : fn::arctan(shortest(polynomial.in(x).formula(), x));
  };
  if ((a % b).is_zero())
    return arctangent(a / b);
  if (a.degree() < b.degree())
    return continuous_arctangent(-b, a, x);
  const auto [d, c, common] = extended_gcd(b, -a);
  return arctangent((a * d + b * c) / common) + continuous_arctangent(d, c, x);
}

/// Where the residues are `mean +- sqrt(square)`, the denominator is a multiple of `a^2 - square*b^2`. These
/// are the logarithms of Lazard, Rioboo and Trager, found by Euclid's algorithm with no algebraic numbers.
std::optional<Expr> by_quadratic_residues(const Univariate& numerator, const Univariate& denominator,
                                          const Expr& x) {
  if (denominator.degree() % 2 != 0)
    return std::nullopt;
  const Univariate residue = numerator * extended_gcd(denominator.derivative(), denominator).s % denominator;
  const Fraction mean = (residue * residue % denominator)[residue.degree()] / residue.leading() / 2;
  const Univariate deviation = residue - mean;
  const Univariate square = deviation * deviation % denominator;
  if (square.degree() != 0)
    return std::nullopt;
  std::pair<Univariate, Univariate> previous{denominator, 0};
  std::pair<Univariate, Univariate> current{deviation, 1};
  while (current.first.degree() * 2 > denominator.degree()) {
    const auto [quotient, remainder] = divide(previous.first, current.first);
    previous = {remainder, previous.second - quotient * current.second};
    std::swap(previous, current);
  }
  const auto& [a, b] = current;
  const bool is_real = usual_sign(square[0].formula()) > 0;
  const Expr root = any_root((is_real ? square[0] : -square[0]).formula());
  return factored(mean) * formal_ln(denominator.in(x).formula()) -
         2 * root *
             (is_real ? formal_arctanh(root * factored(b.in(x) / a.in(x), x))
                      : continuous_arctangent(a, b * to_fraction(root), x));
}

/// The denominator is a polynomial in `x^step`. Terms `x^(k - 1)*g(x^k)` of the numerator are integrated by
/// `x^k`, and taken out of it.
std::optional<Expr> take_out_powers(Univariate& numerator, const Univariate& denominator, std::int64_t step,
                                    const Expr& x) {
  Expr result = 0;
  for (std::int64_t k = step; k > 1; --k) {
    if (step % k != 0)
      continue;
    std::vector<Fraction> top;
    std::vector<Fraction> bottom;
    for (std::int64_t power = 0; power <= denominator.degree(); power += k) {
      top.push_back(numerator[power + k - 1] / k);
      bottom.push_back(denominator[power]);
      numerator -= Univariate::monomial(top.back() * k, power + k - 1);
    }
    const Expr u = fresh_symbol("u");
    const auto part = integrate_simple_poles(Univariate(top), Univariate(bottom), u);
    if (!part)
      return std::nullopt;
    result += substitute(*part, u, pow(x, k));
  }
  return result;
}

std::optional<Expr> by_roots(Univariate numerator, const Univariate& denominator, const Expr& x) {
  const std::int64_t degree = denominator.degree();
  const std::int64_t step = step_of(denominator);
  const auto lowered = take_out_powers(numerator, denominator, step, x);
  if (!lowered || numerator.is_zero())
    return lowered;
  if (degree == 2 * step || (degree == 4 && step == 4))
    return *lowered + over_trinomial(numerator, denominator, x);
  if (degree == step)
    return *lowered + over_binomial(numerator, denominator, x);
  if (degree <= 4)
    return *lowered + (degree == 3 ? over_cubic : over_quartic)(numerator, denominator, x);
  const auto rest = by_quadratic_residues(numerator, denominator, x);
  return rest ? std::optional(*lowered + *rest) : std::nullopt;
}

} // namespace

std::optional<Expr> integrate_simple_poles(const Univariate& numerator, const Univariate& denominator,
                                           const Expr& x) {
  const std::int64_t degree = denominator.degree();
  const Fraction of_logarithm = numerator[degree - 1] / (denominator.leading() * degree);
  const Expr logarithm = factored(of_logarithm) * formal_ln(shortest(denominator.in(x).formula(), x));
  const Univariate rest = numerator - denominator.derivative() * of_logarithm;
  if (rest.is_zero())
    return logarithm;
  if (degree == 2)
    return logarithm +
           over_quadratic({factored(rest[0]), 0},
                          {factored(denominator[0]), factored(denominator[1]), factored(denominator[2])}, x);
  const Fraction shift = denominator[degree - 1] / (denominator.leading() * degree);
  const Univariate moved(std::vector<Fraction>{-shift, 1});
  const Univariate depressed = denominator.compose(moved);
  if (step_of(depressed) * 2 < degree || (degree > 4 && denominator.in(x).generators().size() == 1))
    if (const auto short_form = by_quadratic_residues(rest, denominator, x))
      return logarithm + *short_form;
  // With `t = scale*(x + shift)` free of fractions.
  const Fraction scale = shift.is_zero() ? Fraction(1) : Fraction(shift.denominator());
  const Univariate shrunk(std::vector<Fraction>{0, 1 / scale});
  const Expr t = fresh_symbol("t");
  const auto roots =
      by_roots(rest.compose(moved).compose(shrunk) * (1 / scale), depressed.compose(shrunk), t);
  if (!roots)
    return std::nullopt;
  return logarithm + substitute(*roots, t, (scale * (Fraction::generator(x) + shift)).formula());
}

} // namespace flx::integration
