// Trager's method (1984) on `y^2 = p(x)`. The residues that are rational multiples of one number make a
// divisor. The integral is elementary if a multiple of each divisor is that of a function `a + b*y`, and the
// logarithms of those functions leave nothing over. The functions are convergents of a continued fraction.

#include "algebra/integrate/radical/torsion.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/answer/sample.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/poly/convert.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

/// The points over the roots of `base` where `s*y` is `height`; the residue there is `weight*s`.
struct Place {
  Univariate base;
  Univariate height;
  Rational weight;
};

struct Divisor {
  Fraction square; ///< Of `s`.
  std::vector<Place> places;
};

/// `coefficient*inverse_tangent(ratio/y, square)`.
struct Logarithm {
  Fraction coefficient;
  Fraction ratio;
  Fraction square;
};

Univariate inverse_modulo(const Univariate& value, const Univariate& modulus) {
  return extended_gcd(value % modulus, modulus).s;
}

Fraction plain(const Fraction& constant) { return constant.rationalized(); }

void add_place(std::vector<Divisor>& divisors, const Univariate& base, const Univariate& height,
               const Fraction& square) {
  for (Divisor& divisor : divisors) {
    const auto ratio = plain(square / divisor.square).to_number();
    if (const auto weight = ratio && ratio->sign() > 0 ? ratio->exact_root(2) : std::nullopt) {
      divisor.places.push_back({base, height * Fraction(1 / *weight), *weight});
      return;
    }
  }
  divisors.push_back({square, {{base, height, 1}}});
}

/// For the poles of `pole/y`. Two unlike residues `r` and `t` are split into `(r + t)/2` and `(r - t)/2`.
bool add_places(std::vector<Divisor>& divisors, const PartialFraction& pole, const Univariate& power) {
  const Univariate base = pole.base.monic();
  const Univariate scaled = pole.numerator * inverse_modulo(pole.base.derivative(), base) % base;
  const Univariate square = scaled * scaled * inverse_modulo(power, base) % base;
  if (square.degree() == 0) {
    add_place(divisors, base, scaled, plain(square[0]));
    return true;
  }
  const Fraction trace = (square * square % base)[square.degree()] / square.leading();
  const Univariate norm = square * (Univariate(trace) - square) % base;
  if (norm.degree() != 0 || usual_sign(norm[0].formula()) <= 0)
    return false;
  const Fraction both = to_fraction(any_root(plain(norm[0]).formula()));
  for (const Fraction& product : {both, -both})
    add_place(divisors, base, (square + product) * power * inverse_modulo(scaled * 2, base) % base,
              plain((trace + 2 * product) / 4));
  return true;
}

/// The square root of `square` modulo `modulus`, by Newton's method from one modulo its factors.
Univariate lifted(Univariate root, const Univariate& square, const Univariate& modulus) {
  while (!((root * root - square) % modulus).is_zero())
    root = (root + square * inverse_modulo(root, modulus)) % modulus * Fraction(Rational(1, 2));
  return root;
}

/// `a/b`, such that `a - b*s*y` is 0 on the divisor, and otherwise only where `y` is.
std::optional<Fraction> function_of(const Univariate& modulus, const Univariate& height,
                                    const Univariate& square, const Expr& x) {
  std::pair<Univariate, Univariate> previous{modulus, 0};
  for (std::pair<Univariate, Univariate> current{height, 1}; !current.first.is_zero();
       std::swap(previous, current)) {
    const auto& [a, b] = current;
    if (std::max(2 * a.degree(), 2 * b.degree() + square.degree()) <= modulus.degree() + square.degree() &&
        (square % ((a * a - b * b * square) / modulus)).is_zero())
      return a.in(x) / b.in(x);
    const auto [quotient, remainder] = divide(previous.first, a);
    const Fraction scale = remainder.is_zero() ? 1 : remainder.leading().inverse();
    previous = {remainder * scale, (previous.second - quotient * b) * scale};
  }
  return std::nullopt;
}

/// A rational point on an elliptic curve has an order of 12 at most (Mazur, 1977); this may need twice that.
std::optional<Logarithm> logarithm_of(const Divisor& divisor, const Univariate& power, const Expr& x) {

  constexpr std::int64_t highest_order = 24;
  constexpr std::int64_t highest_degree = 48;
  Rational unit = 0;
  Univariate support = 1;
  Univariate height = 0;
  for (const Place& place : divisor.places) {
    unit = gcd(unit, place.weight);
    height += (place.height - height) * inverse_modulo(support, place.base) % place.base * support;
    support *= place.base;
  }
  const Univariate square = power * divisor.square;
  if (!((height * height - square) % support).is_zero() || gcd(height, support).degree() > 0)
    return std::nullopt;
  for (std::int64_t order = 1; order <= highest_order; ++order) {
    Univariate modulus = 1;
    for (const Place& place : divisor.places) {
      const Rational count = place.weight / unit * order;
      if (count * place.base.degree() + modulus.degree() > highest_degree)
        return std::nullopt;
      modulus *= place.base.pow(*count.to_int());
    }
    height = lifted(height, square, modulus);
    if (const auto ratio = function_of(modulus, height, square, x))
      return Logarithm{-2 * divisor.square * unit / order, *ratio, divisor.square};
  }
  return std::nullopt;
}

/// Of `differential/y`, which has no pole at infinity.
std::optional<std::vector<Logarithm>> finite_logarithms(Fraction differential, const Fraction& power,
                                                        const Expr& x) {
  const Univariate polynomial(power, x);
  std::vector<Divisor> divisors;
  for (const PartialFraction& pole : apart(differential, x).fractions)
    if (pole.exponent > 1 || !add_places(divisors, pole, polynomial))
      return std::nullopt;
  std::vector<Logarithm> logarithms;
  for (const Divisor& divisor : divisors) {
    const auto found = logarithm_of(divisor, polynomial, x);
    if (!found)
      return std::nullopt;
    const auto& [coefficient, ratio, square] = logarithms.emplace_back(*found);
    differential -= coefficient * (ratio.derivative(x) * power - ratio * power.derivative(x) / 2) /
                    (square * power - ratio * ratio);
  }
  return differential.is_zero() ? std::optional(logarithms) : std::nullopt;
}

/// The same after `x = moved(t)`, with `y` over `weight(t)`; the answer is in `x` again.
std::optional<std::vector<Logarithm>> after_change(const Fraction& differential, const Fraction& power,
                                                   const Expr& x, const Fraction& moved, const Fraction& back,
                                                   const Fraction& weight) {
  auto logarithms = finite_logarithms(differential.compose(x, moved) * moved.derivative(x) * weight,
                                      power.compose(x, moved) * weight * weight, x);
  if (logarithms)
    for (Logarithm& logarithm : *logarithms)
      logarithm.ratio = (logarithm.ratio / weight).compose(x, back);
  return logarithms;
}

/// A point that is no pole and no zero of `y` goes to infinity.
std::optional<std::vector<Logarithm>> logarithms_of(const Fraction& differential, const Fraction& power,
                                                    const Expr& x) {
  const std::int64_t half = (power.degree(x) + 1) / 2;
  if (power.degree(x) % 2 == 1 || differential.degree(x) < half - 1)
    return finite_logarithms(differential, power, x);
  Fraction point = 0;
  while ((power * differential.denominator()).compose(x, point).is_zero())
    point += 1;
  const Fraction variable = Fraction::generator(x);
  return after_change(differential, power, x, point + 1 / variable, 1 / (variable - point),
                      variable.pow(half));
}

/// `p(scale*x)`, for a polynomial that is a power of `x` times one in `x^n`, given `scale^n`; less that power
/// of the scale.
Fraction rescaled(const Polynomial& polynomial, const Expr& x, std::int64_t n, const Fraction& scale_power) {
  Fraction result;
  std::int64_t power = 0;
  for (const Polynomial& coefficient : polynomial.coefficients(x)) {
    result += coefficient * scale_power.pow(power / n) * Fraction::generator(x).pow(power);
    ++power;
  }
  return result;
}

bool has_step(const Polynomial& polynomial, const Expr& x, std::int64_t step) {
  const std::int64_t degree = polynomial.degree(x);
  for (std::int64_t power = 0; power < degree; ++power)
    if ((degree - power) % step != 0 && !polynomial.coefficient(x, power).is_zero())
      return false;
  return true;
}

Expr formula_of(const std::vector<Logarithm>& logarithms, const Expr& y, const Expr& x) {
  Expr total = 0;
  for (const auto& [coefficient, ratio, square] : logarithms) {
    // The reciprocal has the same derivative; the fewer poles, the fewer jumps.
    const Expr argument = ratio.denominator().degree(x) <= ratio.numerator().degree(x)
                              ? factored(ratio, x, 1 / y)
                              : factored(square / ratio, x, y);
    total += factored(coefficient) * inverse_tangent(argument, square.formula());
  }
  return total;
}

/// Poles at the roots of `a + b*x^n` split over the rationals once `x` is scaled by one of them.
std::optional<Expr> by_scaling(const Fraction& differential, const Curve& curve, const Expr& x) {
  const Univariate bottom(differential.denominator(), x);
  const std::int64_t n = bottom.degree();
  if (n < 3 || bottom[0].is_zero() || curve.power.degree(x) % n != 0 ||
      !has_step(differential.denominator(), x, n) || !has_step(differential.numerator(), x, n) ||
      !has_step(curve.power.numerator(), x, n))
    return std::nullopt;
  const Fraction scale_power = plain(-bottom[0] / bottom[n]);
  if (n % 2 == 0 && usual_sign(scale_power.formula()) < 0)
    return std::nullopt;
  const auto logarithms =
      logarithms_of(rescaled(differential.numerator(), x, n, scale_power) /
                        rescaled(differential.denominator(), x, n, scale_power),
                    rescaled(curve.power.numerator(), x, n, scale_power) / curve.power.denominator(), x);
  if (!logarithms)
    return std::nullopt;
  const Expr y = fresh_symbol("y");
  const Expr scale = any_root(scale_power.formula(), n);
  return pow(scale, differential.numerator().degree(x) % n + 1) *
         substitute(formula_of(*logarithms, y, x), {x, y}, {x / scale, curve.y});
}

} // namespace

std::optional<Expr> logarithms_by_torsion(const Fraction& rational, const Curve& curve, const Expr& x) {
  const Fraction differential = sum_of(apart(rational * curve.power, x), x);
  if (const auto logarithms = logarithms_of(differential, curve.power, x))
    return formula_of(*logarithms, curve.y, x);
  return by_scaling(differential, curve, x);
}

} // namespace flx::integration
