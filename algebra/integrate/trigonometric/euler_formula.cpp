// Products become sums of single waves, as by Euler's formula, but in real terms throughout.

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/integrate/trigonometric/angle.hpp"
#include "algebra/integrate/trigonometric/trigonometric.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

bool is_linear(const Expr& formula, const Expr& x) {
  return is_polynomial_in(formula, x) && !depends_on(diff(formula, x), x);
}

bool is_wave(const Expr& node) {
  const Ratio* ratio = as_ratio(node);
  return ratio != nullptr && ratio->sine_power >= 0 && ratio->cosine_power >= 0;
}

bool is_allowed(const Expr& factor, const Expr& x) {
  if (!depends_on(factor.base(), x))
    return is_linear(factor.exponent(), x);
  return is_wave(factor.base()) && is_linear(factor.base().operand(0), x) &&
         factor.exponent().to_int().value_or(0) > 0;
}

/// A product of two waves of one family as a sum. `first` may be 1.
Expr as_sum(const Expr& first, const Expr& second) {
  if (first.is_one())
    return second;
  const Ratio& left = *as_ratio(first);
  const Ratio& right = *as_ratio(second);
  const Angle total{multiply_out(first.operand(0) + second.operand(0)), left.hyperbolic};
  const Angle gap{multiply_out(first.operand(0) - second.operand(0)), left.hyperbolic};
  if (left.sine_power != right.sine_power)
    return (total.sine() + (left.sine_power - right.sine_power) * gap.sine()) / 2;
  return left.sine_power == 0 ? (total.cosine() + gap.cosine()) / 2
                              : total.sign() * (gap.cosine() - total.cosine()) / 2;
}

/// A product of allowed factors as a sum of terms that have one wave at most.
Expr single_waves(const Expr& monomial, const Expr& x) {
  Expr growth = 1;
  Expr waves = 1;
  for (const Expr& factor : monomial.factors()) {
    if (!depends_on(factor.base(), x)) {
      growth *= factor;
      continue;
    }
    for (std::int64_t count = *factor.exponent().to_int(); count > 0; --count) {
      std::vector<Expr> terms;
      for (const Expr& term : waves.terms()) {
        const auto [constant, wave] = split_factors(term, x);
        terms.push_back(multiply_out(constant * as_sum(wave, factor.base())));
      }
      waves = sum(terms);
    }
  }
  return growth * waves;
}

/// `polynomial*growth*wave`, by parts until the polynomial is gone. Nothing where a hyperbolic wave cancels
/// the growth.
std::optional<Expr> integrate_wave(Expr polynomial, const Expr& monomial, const Expr& x) {
  const Operands factors = monomial.factors();
  const auto* wave = std::find_if(factors.begin(), factors.end(), is_wave);
  const Expr growth = wave == factors.end() ? monomial : monomial / *wave;
  const Angle angle = wave == factors.end() ? Angle{0} : Angle{wave->operand(0), as_ratio(*wave)->hyperbolic};
  const Expr rate = shortest(multiply_out(diff(growth, x) / growth));
  const Expr frequency = diff(angle.value, x);
  const Expr norm = shortest(rate * rate + angle.sign() * frequency * frequency);
  if (multiply_out(norm).is_zero())
    return std::nullopt;
  Expr of_sine = wave != factors.end() && as_ratio(*wave)->sine_power == 1 ? 1 : 0;
  Expr of_cosine = 1 - of_sine;
  std::vector<Expr> sines;
  std::vector<Expr> cosines;
  for (; !polynomial.is_zero(); polynomial = -diff(polynomial, x)) {
    spend(16);
    const Expr next = shortest((rate * of_sine + angle.sign() * frequency * of_cosine) / norm);
    of_cosine = shortest((rate * of_cosine - frequency * of_sine) / norm);
    of_sine = next;
    sines.push_back(of_sine * polynomial);
    cosines.push_back(of_cosine * polynomial);
  }
  return growth * (sum(sines) * angle.sine() + sum(cosines) * angle.cosine());
}

Expr hyperbolic_as_exponentials(const Expr& formula, const Expr& x) {
  return map_kernels(formula, x, [](const Expr& kernel) {
    const Ratio* ratio = as_ratio(kernel);
    return ratio != nullptr && ratio->hyperbolic ? in_basic_functions(kernel) : kernel;
  });
}

} // namespace

std::optional<Expr> by_euler_formula(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  bool circular = false;
  bool hyperbolic = false;
  const std::vector<Expr> kernels = kernels_of(integrand, x);
  for (const Expr& kernel : kernels) {
    if (kernel != x && !is_allowed(kernel, x))
      return std::nullopt;
    if (is_wave(kernel))
      (as_ratio(kernel)->hyperbolic ? hyperbolic : circular) = true;
  }
  const auto in_exponentials = [&] {
    return by_euler_formula(hyperbolic_as_exponentials(integrand, x), x, pipeline);
  };
  if (circular && hyperbolic)
    return in_exponentials();
  const auto is_chosen = [&](const Expr& node) {
    return !node.is_sum() && depends_on(node, x) && is_allowed(node, x);
  };
  std::vector<Expr> terms;
  for (const ExprMap all = collect(integrand, is_chosen);
       const auto& [monomial, polynomial] : all.entries()) {
    if (!is_polynomial_in(polynomial, x))
      return std::nullopt;
    terms.push_back(polynomial * single_waves(monomial, x));
  }
  std::vector<Expr> results;
  for (const ExprMap all = collect(sum(terms), is_chosen);
       const auto& [monomial, polynomial] : all.entries()) {
    const auto result =
        monomial.is_one() ? pipeline.integrate(polynomial, x) : integrate_wave(polynomial, monomial, x);
    if (!result)
      return hyperbolic ? in_exponentials() : std::nullopt;
    results.push_back(*result);
  }
  return sum(results);
}

} // namespace flx::integration
