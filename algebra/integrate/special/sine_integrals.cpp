#include "algebra/integrate/special/sine_integrals.hpp"

#include "algebra/integrate/special/waves.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/poly/univariate.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

/// Of `wave/(x - pole)^order`, by parts down to order 1. The amplitude is constant.
Expr over_pole(const Wave& wave, const Expr& frequency, const Expr& x, const Expr& pole, std::int64_t order) {
  if (order > 1) {
    const Wave slope = {-wave.integrated().amplitude * frequency, wave.angle, !wave.is_sine};
    return (over_pole(slope, frequency, x, pole, order - 1) - wave.formula() / pow(x - pole, order - 1)) /
           (order - 1);
  }
  const Expr phase = expand(substitute(wave.angle, x, pole));
  const Expr turn = expand(frequency * (x - pole));
  return wave.amplitude * (wave.at(phase) * fn::Ci(fn::abs(turn)) + wave.at(phase + pi() / 2) * fn::Si(turn));
}

/// Of a linear base, or of a quadratic one that is not repeated.
std::vector<Expr> real_roots_of(const PartialFraction& part) {
  if (part.base.degree() == 1)
    return {(-part.base[0]).formula()};
  const Expr center = (-part.base[1] / 2).formula();
  const Expr square = (part.base[1].pow(2) / 4 - part.base[0]).formula();
  if (part.base.degree() != 2 || part.exponent != 1 || (!is_positive(square) && looks_negative(square)))
    return {};
  return {center - any_root(square), center + any_root(square)};
}

/// For an angle that is a quotient of linear functions, as in `sin(1/x)`.
std::optional<Expr> by_angle(const Wave& wave, const Expr& x, Pipeline& pipeline) {
  const Expr u = fresh_symbol("u");
  const auto inverse = invert_linear_fraction(wave.angle, x, u);
  if (!inverse)
    return std::nullopt;
  const Expr amplitude = factor(substitute(wave.amplitude, x, *inverse) * diff(*inverse, u));
  return pipeline.integrate_substituted(amplitude * wave.at(u), u, wave.angle);
}

std::optional<Expr> of_wave(const Wave& wave, const Expr& x, Pipeline& pipeline) {
  const auto angle = as_linear(wave.angle, x);
  const auto amplitude = to_fraction_in(wave.amplitude, x);
  if (!angle || !amplitude)
    return amplitude ? by_angle(wave, x, pipeline) : std::nullopt;
  if (angle->slope.is_zero())
    return pipeline.integrate(wave.formula(), x);
  const PartialFractions parts = partial_fractions(*amplitude, x);
  std::vector<Expr> terms;
  for (const PartialFraction& part : parts.fractions) {
    const std::vector<Expr> roots = real_roots_of(part);
    if (roots.empty())
      return std::nullopt;
    for (const Expr& root : roots) {
      const Expr weight =
          substitute((part.numerator.in(x) / part.base.derivative().in(x)).formula(), x, root);
      terms.push_back(over_pole({weight, wave.angle, wave.is_sine}, angle->slope, x, root, part.exponent));
    }
  }
  Wave turned{1, wave.angle, wave.is_sine};
  for (Univariate rest = parts.polynomial; !rest.is_zero(); rest = -rest.derivative()) {
    turned = turned.integrated();
    turned.amplitude /= angle->slope;
    terms.push_back(rest.formula(x) * turned.formula());
  }
  return sum(terms);
}

} // namespace

std::optional<Expr> by_sine_integrals(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  const std::vector<Wave> waves = as_waves(integrand, x);
  if (std::all_of(waves.begin(), waves.end(), [](const Wave& wave) { return wave.angle.is_zero(); }))
    return std::nullopt;
  std::vector<Expr> terms;
  for (const Wave& wave : waves) {
    const auto term = of_wave(wave, x, pipeline);
    if (!term)
      return std::nullopt;
    terms.push_back(*term);
  }
  return sum(terms);
}

} // namespace flx::integration
