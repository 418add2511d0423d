#include "algebra/integrate/trigonometric/identities.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/answer/cost.hpp"
#include "algebra/integrate/answer/gaps.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/integrate/trigonometric/angle.hpp"
#include "algebra/poly/convert.hpp"
#include <algorithm>

namespace flx::integration {
namespace {

/// With `square` in the place of `generator^2`.
Fraction without_squares(const Fraction& fraction, const Expr& generator, const Fraction& square) {
  const auto reduced = [&](const Polynomial& polynomial) {
    return (Univariate(polynomial, generator) % Univariate(std::vector<Fraction>{-square, 0, 1}))
        .in(generator);
  };
  return reduced(fraction.numerator()) / reduced(fraction.denominator());
}

/// Extended by the numerator's conjugate, which takes `generator` out of the numerator.
Fraction by_conjugate(const Fraction& fraction, const Expr& generator, const Fraction& square) {
  const Fraction top = fraction.numerator();
  const Fraction conjugate = top.compose(generator, -Fraction::generator(generator));
  return without_squares(top * conjugate, generator, square) / (conjugate * Fraction(fraction.denominator()));
}

/// Factored, with `name` for each factor `value`.
Expr with_name(Fraction fraction, const Fraction& value, const Expr& name, const Expr& x) {
  std::int64_t count = 0;
  for (; fraction.numerator().divided_by(value.numerator()); ++count)
    fraction /= value;
  for (; fraction.denominator().divided_by(value.numerator()); --count)
    fraction *= value;
  return factored(fraction, x) * pow(name, count);
}

} // namespace

std::vector<Expr> trigonometric_forms(const Expr& formula, const Expr& x) {
  std::vector<Expr> calls = kernels_of(formula, x);
  std::erase_if(calls, [](const Expr& kernel) { return as_ratio(kernel) == nullptr; });
  const auto angle = common_angle(calls, x);
  if (!angle)
    return {};
  const Expr sine = fresh_symbol("s");
  const Expr cosine = fresh_symbol("c");
  const Expr tangent = fresh_symbol("t");
  std::vector<Expr> names;
  std::vector<Expr> meanings;
  const Fraction whole = to_fraction(map_kernels(formula, x, [&](const Expr& kernel) {
    if (as_ratio(kernel) != nullptr)
      return angle->expand(kernel, x, sine, cosine);
    if (const auto known = std::find(meanings.begin(), meanings.end(), kernel); known != meanings.end())
      return names[known - meanings.begin()];
    meanings.push_back(kernel);
    names.push_back(kernel == x ? x : symbol("#" + std::to_string(names.size())));
    return names.back();
  }));
  names.insert(names.end(), {sine, cosine, tangent});
  meanings.insert(meanings.end(), {angle->sine(), angle->cosine(), angle->tangent()});
  std::vector<Expr> forms;
  const auto add = [&](const Expr& form) { forms.push_back(join_ratios(substitute(form, names, meanings))); };

  const Fraction s = Fraction::generator(sine);
  const Fraction c = Fraction::generator(cosine);
  const Fraction t = Fraction::generator(tangent);
  const int sign = angle->sign();
  add(with_name(without_squares(whole, sine, sign * (1 - c * c)), sign * (1 - c * c), pow(sine, 2), cosine));
  add(with_name(without_squares(whole, cosine, 1 - sign * s * s), 1 - sign * s * s, pow(cosine, 2), sine));
  const Fraction secant_squared = 1 + sign * t * t;
  add(with_name(without_squares(whole.compose(sine, t * c), cosine, 1 / secant_squared), secant_squared,
                pow(cosine, -2), tangent));
  constexpr std::int64_t highest_halved_degree = 4;
  if (whole.numerator().degree(sine) + whole.numerator().degree(cosine) <= highest_halved_degree &&
      whole.denominator().degree(sine) + whole.denominator().degree(cosine) <= highest_halved_degree) {
    meanings.back() = angle->half().tangent();
    add(factored(whole.compose(sine, 2 * t / secant_squared).compose(cosine, 2 / secant_squared - 1),
                 tangent));
    // `(1 - sine)/cosine` is 0/0 where `cosine/(1 + sine)` has a value.
    if (!angle->hyperbolic && whole.numerator().degree(sine) == 1 && whole.numerator().degree(cosine) == 0 &&
        whole.denominator().degree(cosine) > 0)
      add(factored(by_conjugate(whole, sine, 1 - c * c), cosine));
  }
  return forms;
}

Expr shortest_by_identities(const Expr& formula, const Expr& x) {
  Expr best = join_ratios(formula);
  if (length(best) < 4)
    return best;
  keep_shorter(best, join_ratios(shortest(formula, x)));
  for (const Expr& form : trigonometric_forms(formula, x))
    if (is_better(form, best, x, length(form) < length(best)))
      best = form;
  return best;
}

} // namespace flx::integration
