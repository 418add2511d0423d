// Integrals of waves over the whole line.

#include "algebra/integrate/definite/ends.hpp"
#include "algebra/integrate/definite/families.hpp"
#include "algebra/integrate/definite/signs.hpp"
#include "algebra/integrate/special/waves.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/poly/univariate.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx::definite {
namespace {

using integration::Wave;

/// Each power of `x` is a derivative by the exponent's linear coefficient.
Outcome of_gaussian_term(const Expr& term, const Wave& wave, const Linear& angle, const Expr& x) {
  const auto [constant, varying] = split_factors(term, x);
  Expr exponent;
  std::int64_t degree = 0;
  for (const Expr& factor : varying.factors())
    if (factor.base() == x && factor.exponent().to_int() > 0)
      degree = *factor.exponent().to_int();
    else if (!depends_on(factor.base(), x) && is_positive(factor.base()))
      exponent += factor.exponent() * fn::ln(factor.base());
    else
      return std::nullopt;
  const auto c = coefficients_in(exponent, x);
  if (!c || c->size() != 3 || !is_real((*c)[2]) || sign_of((*c)[2]) >= 0)
    return std::nullopt;
  const Expr a = -(*c)[2];
  const Expr b = fresh_symbol("b");
  const Expr value = sqrt(pi() / a) * exp((b * b - pow(angle.slope, 2)) / (4 * a) + (*c)[0]) *
                     wave.at(b * angle.slope / (2 * a) + angle.offset);
  return constant * substitute(diff(value, b, degree), b, (*c)[1]);
}

/// The roots above the real axis of a monic polynomial of degree 2, or an even one of degree 4.
std::optional<std::vector<Expr>> roots_above(const Univariate& polynomial) {
  const auto c = [&](std::int64_t power) { return polynomial[power].formula(); };
  if (polynomial.degree() == 2) {
    const Expr square = factor(c(0) - c(1) * c(1) / 4);
    return sign_of(square) > 0 ? std::optional(std::vector{-c(1) / 2 + imaginary_unit() * sqrt(square)})
                               : std::nullopt;
  }
  if (polynomial.degree() != 4 || !c(1).is_zero() || !c(3).is_zero() || sign_of(4 * c(0) - c(2) * c(2)) <= 0)
    return std::nullopt;
  const Expr re = sqrt(2 * sqrt(c(0)) - c(2)) / 2;
  const Expr im = sqrt(2 * sqrt(c(0)) + c(2)) / 2;
  return std::vector{re + imaginary_unit() * im, -re + imaginary_unit() * im};
}

/// The residue of `fraction*euler^(i*frequency*x)` at a root of one factor, without
/// `euler^(i*frequency*root)`.
Expr residue_at(const Expr& root, const UnivariateFactor& pole, const Fraction& fraction,
                const Expr& frequency, const Expr& x) {
  const Fraction place = to_fraction(root);
  const Univariate other_roots = pole.base / Univariate(std::vector<Fraction>{-place, 1});
  Fraction regular = fraction * pole.base.in(x).pow(pole.exponent) / other_roots.in(x).pow(pole.exponent);
  for (std::int64_t order = 1; order < pole.exponent; ++order)
    regular = (regular.derivative(x) + to_fraction(imaginary_unit() * frequency) * regular) / order;
  return regular.compose(x, place).rationalized().formula();
}

/// Jordan's lemma closes the path above. It passes a pole at 0 on a small half circle.
Outcome of_rational_wave(const Wave& wave, const Expr& x, bool& has_real_pole) {
  const auto angle = as_linear(wave.angle, x);
  const auto fraction = to_fraction_in(wave.amplitude, x);
  if (!angle || !fraction || !is_real(wave.formula()) ||
      fraction->degree(x) > (angle->slope.is_zero() ? -2 : -1))
    return std::nullopt;
  const int turn = angle->slope.is_zero() || sign_of(angle->slope) > 0 ? 1 : -1;
  Expr total;
  for (const UnivariateFactor& pole : irreducible_factors(Univariate(fraction->denominator(), x))) {
    const bool at_zero = pole.base.degree() == 1 && pole.base[0].is_zero();
    const auto roots = at_zero ? std::vector<Expr>{0} : roots_above(pole.base);
    if (!roots)
      return std::nullopt;
    has_real_pole |= at_zero;
    for (const Expr& root : *roots) {
      const auto residue = complex_parts(residue_at(root, pole, *fraction, turn * angle->slope, x));
      const auto place = complex_parts(root);
      if (!residue || !place)
        return std::nullopt;
      const Expr phase = turn * (angle->slope * place->re + angle->offset);
      total += (at_zero ? 1 : 2) * pi() * exp(-turn * angle->slope * place->im) *
               (residue->re * wave.at(phase + pi() / 2) - residue->im * wave.at(phase));
    }
  }
  return wave.is_sine ? turn * total : total;
}

} // namespace

Outcome by_gaussian(const Integral& integral) {
  std::vector<Expr> values;
  for (const Wave& wave : integration::as_waves(integral.integrand, integral.x)) {
    const auto angle = as_linear(wave.angle, integral.x);
    const Expr amplitude = multiply_out(wave.amplitude);
    for (const Expr& term : amplitude.terms()) {
      const Outcome value = angle ? of_gaussian_term(term, wave, *angle, integral.x) : std::nullopt;
      if (!value)
        return std::nullopt;
      values.push_back(*value);
    }
  }
  return sum(values);
}

Outcome by_residues(const Integral& integral) {
  std::vector<Expr> values;
  bool has_real_pole = false;
  for (const Wave& wave : integration::as_waves(integral.integrand, integral.x)) {
    const Outcome value = of_rational_wave(wave, integral.x, has_real_pole);
    if (!value)
      return std::nullopt;
    values.push_back(*value);
  }
  return !has_real_pole || converges_at(integral.integrand, integral.x, 0, 1) ? Outcome(sum(values))
                                                                              : std::nullopt;
}

} // namespace flx::definite
