#include "algebra/integrate/rational/roots.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/answer/sample.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/verify/polynomial_roots.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::integration {
namespace {

/// The variable in units of the roots' modulus: `y = scaled_x/unit`.
struct Scale {
  Expr x_factor;
  Expr unit;
  Expr x;

  /// For the poles of `y` at `euler^(i*angle)` and its conjugate, with the residue `re + i*im` at the first.
  Expr conjugate_poles(const Expr& angle, const Expr& re, const Expr& im) const {
    const Expr scaled_x = x_factor * x;
    const Expr cosine = fn::cos(angle);
    const Expr quadratic = pow(scaled_x, 2) - 2 * cosine * unit * scaled_x + pow(unit, 2);
    return re * formal_ln(quadratic) -
           2 * im * fn::arctan(shortest((scaled_x / unit - cosine) / fn::sin(angle)));
  }
};

/// Of `numerator/(a + b*x^degree)`; the numerator's coefficients are by rising degree.
Expr binomial_logarithms(List<Expr> numerator, const Expr& a, const Expr& b, std::int64_t degree,
                         const Expr& x) {
  if (degree == 2)
    return -numerator[0] * inverse_tangent(b * x, -a * b);
  const int a_sign = usual_sign(a) < 0 ? -1 : 1;
  const int b_sign = usual_sign(b) < 0 ? -1 : 1;
  const Scale scale{any_root(b * b_sign, degree), any_root(a * a_sign, degree), x};
  std::vector<Expr> terms;
  for (std::int64_t step = a_sign == b_sign ? 1 : 0; step <= degree; step += 2) {
    const Expr angle = rational(step, degree) * pi();
    Expr re = 0;
    Expr im = 0;
    for (std::int64_t power = 1; power <= static_cast<std::int64_t>(numerator.size()); ++power) {
      const Expr weight = -numerator[power - 1] * pow(scale.unit / scale.x_factor, power) / (a * degree);
      re += weight * fn::cos(power * angle);
      im += weight * fn::sin(power * angle);
    }
    terms.push_back(step % degree == 0 ? re * formal_ln(scale.x_factor * x - fn::cos(angle) * scale.unit)
                                       : scale.conjugate_poles(angle, re, im));
  }
  return sum(terms);
}

std::vector<Expr> coefficient_formulas(const Univariate& polynomial) {
  std::vector<Expr> formulas;
  for (const Fraction& coefficient : polynomial.coefficients())
    formulas.push_back(factored(coefficient));
  return formulas;
}

struct Trinomial {
  Expr a;
  Expr b;
  Expr c;
  std::int64_t step;
};

/// The denominator is a product of two real binomials.
Expr split_trinomial(const Univariate& numerator, const Trinomial& form, const Expr& discriminant,
                     const Expr& x) {
  const Expr root = any_root(discriminant);
  std::vector<Expr> terms;
  for (const int sign : {1, -1}) {
    std::vector<Expr> top;
    for (std::int64_t power = 0; power < form.step; ++power) {
      const Fraction high = numerator[power + form.step];
      const Fraction mixed = 2 * to_fraction(form.c) * numerator[power] - to_fraction(form.b) * high;
      top.push_back(factored(high) + sign * factored(mixed) / root);
    }
    terms.push_back(binomial_logarithms(top, form.b - sign * root, 2 * form.c, form.step, x));
  }
  return sum(terms);
}

/// `a + b*x^2 + c*x^4` is a product of two real quadratics that differ in the sign of `x`.
Expr split_biquadratic(const Univariate& numerator, const Trinomial& form, const Expr& x) {
  const Expr low = any_root(form.a);
  const Expr high = any_root(form.c);
  const Expr middle = any_root(2 * low * high - form.b);
  const Expr width = any_root(2 * low * high + form.b);
  const Expr from_high = factored(numerator[2]) / high / 2;
  const Expr from_low = factored(numerator[0]) / low / 2;
  const auto angle = [&](int sign) {
    return fn::arctan(shortest(2 * high * x / width + sign * middle / width));
  };
  return (from_high + from_low) / width * (angle(1) + angle(-1)) -
         (from_high - from_low) / middle * formal_arctanh(middle * x / (high * x * x + low));
}

/// The roots lie on a circle, at the `step`-th parts of an angle.
Expr trinomial_by_angles(const Univariate& numerator, const Trinomial& form, const Expr& x) {
  const Scale scale{any_root(form.c, 2 * form.step), any_root(form.a, 2 * form.step), x};
  const Expr whole = fn::arccos(-form.b / (2 * pow(scale.unit * scale.x_factor, form.step)));
  std::vector<Expr> terms;
  for (std::int64_t turn = 0; turn < form.step; ++turn) {
    const Expr angle = (whole + 2 * turn * pi()) / form.step;
    Expr re = 0;
    Expr im = 0;
    for (std::int64_t power = 1; power <= numerator.degree() + 1; ++power) {
      const Expr weight = factored(numerator[power - 1]) * pow(scale.unit / scale.x_factor, power) /
                          (2 * form.step * form.a * fn::sin(whole));
      re += weight * fn::sin(power * angle - whole);
      im -= weight * fn::cos(power * angle - whole);
    }
    terms.push_back(scale.conjugate_poles(angle, re, im));
  }
  return sum(terms);
}

/// Of `t^3 + p*t + q`: all three, falling, if they are real, and otherwise one, by Cardano's formula.
std::vector<Expr> real_cubic_roots(const Fraction& p, const Fraction& q) {
  const Expr discriminant = factored(q * q / 4 + p.pow(3) / 27);
  if (!is_negative(discriminant)) {
    const Expr part =
        fn::root(3, factored(-q / 2) + (p.is_zero() ? factored(-q / 2) : any_root(discriminant)));
    return {part - factored(p / 3) / part};
  }
  const Expr radius = sqrt(factored(-p / 3));
  const Expr angle = fn::arccos(factored(-q / 2) / pow(radius, 3)) / 3;
  return {2 * radius * fn::cos(angle), 2 * radius * fn::cos(angle - 2 * pi() / 3),
          2 * radius * fn::cos(angle + 2 * pi() / 3)};
}

/// The greatest real root, which is positive, or better a rational one.
Expr resolvent_root(const Univariate& resolvent) {
  std::optional<Expr> found;
  for (const UnivariateFactor& factor : irreducible_factors(resolvent)) {
    const Univariate& base = factor.base;
    if (base.degree() == 1 && usual_sign(base[0].formula()) <= 0)
      return factored(-base[0]);
    if (base.degree() == 2)
      found = factored(-base[1] / 2) + any_root((base[1] * base[1] / 4 - base[0]).formula());
  }
  if (found)
    return *found;
  const Fraction shift = -resolvent[2] / 3;
  const Univariate depressed = resolvent.compose(Univariate(std::vector<Fraction>{shift, 1}));
  return real_cubic_roots(depressed[1], depressed[0]).front() + factored(shift);
}

/// Over factors whose coefficients hold the symbol `root`, which stands for `value`.
Expr over_factors(const Univariate& numerator, const std::vector<UnivariateFactor>& factors, const Expr& root,
                  const Expr& value, const Expr& x) {
  const auto formulas = [&](const Univariate& polynomial) {
    std::vector<Expr> result;
    result.reserve(3);
    for (std::int64_t power = 0; power < 3; ++power)
      result.push_back(substitute(factored(polynomial[power], root), root, value));
    return result;
  };
  std::vector<Expr> terms;
  for (const PartialFraction& part : partial_fractions(numerator, factors).fractions) {
    const std::vector<Expr> top = formulas(part.numerator);
    const std::vector<Expr> bottom = formulas(part.base);
    terms.push_back(part.base.degree() == 1 ? top[0] * formal_ln(x + bottom[0])
                                            : over_quadratic(top, bottom, x));
  }
  return sum(terms);
}

} // namespace

Expr over_quadratic(List<Expr> numerator, List<Expr> denominator, const Expr& x) {
  const Expr& b = denominator[1];
  const Expr& c = denominator[2];
  const Expr of_logarithm = numerator[1] / (2 * c);
  const Expr of_angle = shortest(2 * of_logarithm * b - 2 * numerator[0]);
  const Expr logarithm = of_logarithm * formal_ln(denominator[0] + b * x + c * x * x);
  return of_angle.is_zero()
             ? logarithm
             : logarithm + of_angle * inverse_tangent(2 * c * x + b, b * b - 4 * c * denominator[0]);
}

Expr over_binomial(const Univariate& numerator, const Univariate& denominator, const Expr& x) {
  return binomial_logarithms(coefficient_formulas(numerator), factored(denominator[0]),
                             factored(denominator.leading()), denominator.degree(), x);
}

Expr over_trinomial(const Univariate& numerator, const Univariate& denominator, const Expr& x) {
  if (usual_sign(denominator.leading().formula()) < 0)
    return over_trinomial(-numerator, -denominator, x);
  const std::int64_t step = denominator.degree() / 2;
  const Trinomial form{factored(denominator[0]), factored(denominator[step]), factored(denominator.leading()),
                       step};
  const Expr discriminant = shortest(form.b * form.b - 4 * form.a * form.c);
  if (usual_sign(discriminant) >= 0)
    return split_trinomial(numerator, form, discriminant, x);
  return step == 2 ? split_biquadratic(numerator, form, x) : trinomial_by_angles(numerator, form, x);
}

Expr over_cubic(const Univariate& numerator, const Univariate& denominator, const Expr& x) {
  const Univariate top = numerator * denominator.leading().inverse();
  const Univariate bottom = denominator.monic();
  const std::vector<Expr> roots = real_cubic_roots(bottom[1], bottom[0]);
  const Expr root = fresh_symbol("r");
  const Fraction r = Fraction::generator(root);
  if (roots.size() == 1)
    return over_factors(top,
                        {{Univariate(std::vector<Fraction>{-r, 1})},
                         {Univariate(std::vector<Fraction>{r * r + bottom[1], r, 1})}},
                        root, roots[0], x);
  const Expr residue = factored((top * extended_gcd(bottom.derivative(), bottom).s % bottom).at(r), root);
  std::vector<Expr> terms;
  terms.reserve(roots.size());
  for (const Expr& value : roots)
    terms.push_back(substitute(residue, root, value) * formal_ln(x - value));
  return sum(terms);
}

// Descartes' factoring into two quadratics.
Expr over_quartic(const Univariate& numerator, const Univariate& denominator, const Expr& x) {
  const Univariate bottom = denominator.monic();
  const Fraction p = bottom[2];
  const Fraction q = bottom[1];
  const Expr value =
      any_root(resolvent_root(Univariate(std::vector<Fraction>{-q * q, p * p - 4 * bottom[0], 2 * p, 1})));
  const Expr root = fresh_symbol("s");
  const Fraction s = Fraction::generator(root);
  return over_factors(numerator * denominator.leading().inverse(),
                      {{Univariate(std::vector<Fraction>{(p + s * s - q / s) / 2, s, 1})},
                       {Univariate(std::vector<Fraction>{(p + s * s + q / s) / 2, -s, 1})}},
                      root, value, x);
}

std::optional<Expr> over_isolated_roots(const Univariate& numerator, const Univariate& denominator,
                                        const Expr& x) {
  constexpr std::int64_t highest_degree = 16;
  const auto coefficients = verify::rational_coefficients(denominator.in(x).formula(), x);
  if (!coefficients || denominator.degree() > highest_degree)
    return std::nullopt;
  const Expr r = fresh_symbol("r");
  const Expr residue = factored(numerator.in(r) / denominator.derivative().in(r), r);
  if (any_node(residue, [](const Expr& node) { return node.is(Constant::ImaginaryUnit); }))
    return std::nullopt;
  std::vector<Expr> terms;
  for (const Expr& root : verify::real_roots_as_nodes(*coefficients))
    terms.push_back(substitute(residue, r, root) * formal_ln(x - root));
  for (const Expr& root : verify::imaginary_roots_as_nodes(*coefficients)) {
    if (!enclose(root).im.is_positive())
      continue;
    const Expr value = substitute(residue, r, root);
    const Expr across = x - hold(fn::re, {root});
    const Expr height = hold(fn::im, {root});
    terms.push_back(hold(fn::re, {value}) * formal_ln(across * across + height * height) -
                    2 * hold(fn::im, {value}) * fn::arctan(across / height));
  }
  return sum(terms);
}

} // namespace flx::integration
