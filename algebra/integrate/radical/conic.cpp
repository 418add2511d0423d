#include "algebra/integrate/radical/conic.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/answer/cost.hpp"
#include "algebra/integrate/answer/sample.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/poly/convert.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::integration {
namespace {

Fraction discriminant_of(const Univariate& quadratic) {
  return quadratic[1] * quadratic[1] - 4 * quadratic[0] * quadratic[2];
}

class Conic {
public:
  Conic(const Curve& curve, const Expr& x) : y_(curve.y), x_(x), square_(curve.power, x) {
    if (square_.degree() == 1)
      halves_.emplace_back(1);
    else if (const PartialFractions parts = apart(1 / curve.power, x); parts.fractions.size() == 2)
      halves_ = {parts.fractions[0].base, parts.fractions[1].base};
    // Of `1 - cos` and `1 + cos`, the second gives the tangent of half the angle.
    if (halves_.size() == 2 && usual_sign((halves_[0][0] * halves_[0][1]).formula()) < 0)
      std::swap(halves_[0], halves_[1]);
  }

  /// Of `1/y`.
  Expr without_pole() const {
    if (const auto sine = inverse_sine())
      return *sine;
    Expr best = angle(square_.derivative().in(x_) / 2, -1, square_[2]);
    for (const Univariate& half : halves_)
      keep_shorter(best, 2 * angle(half[1] / half.in(x_), 1, square_[2]));
    return best;
  }

  /// Of `1/((x - root)*y)`.
  Expr with_linear_pole(const Fraction& root) const {
    const Fraction height = square_.at(root);
    const Fraction tangent = height + square_.derivative().at(root) * (Fraction::generator(x_) - root) / 2;
    const auto by_half = [&](const Univariate& half) {
      return -2 * angle(half.at(root) / half.in(x_), 1, height);
    };
    if (square_.degree() == 1)
      return by_half(1);
    // The form with the tangent has a pole where `y` is 0, and a sine goes on from there.
    if (!y_is_principal() && !halves_.empty())
      return by_half(halves_[0]);
    Expr best = -angle(tangent, -1, height);
    for (const Univariate& half : halves_)
      keep_shorter(best, by_half(half));
    return best;
  }

  /// Of `top/(bottom*y)`.
  Expr with_quadratic_pole(const Univariate& top, const Univariate& bottom) const {
    const Fraction spread = discriminant_of(bottom);
    const Fraction mixed = square_[1] * bottom[1] - 2 * square_[2] * bottom[0] - 2 * square_[0] * bottom[2];
    const Expr gap = any_root((mixed * mixed - spread * discriminant_of(square_)).formula());
    const bool gap_is_rational = !has_radicals(gap);
    if (gap_is_rational || usual_sign(spread.formula()) < 0)
      return by_pencil(top, bottom, (mixed + to_fraction(gap)) / spread, (mixed - to_fraction(gap)) / spread);
    const Fraction width = to_fraction(any_root(spread.formula()));
    Expr total = 0;
    for (const Fraction& signed_width : {width, -width}) {
      const Fraction root = (signed_width - bottom[1]) / (2 * bottom[2]);
      total += factored(top.at(root) / signed_width) * with_linear_pole(root);
    }
    return total;
  }

private:
  bool y_is_principal() const {
    return !any_node(y_, [](const Expr& node) { return node.is(branch) && !node.operand(2).is_power(); });
  }

  static bool has_radicals(const Expr& formula) {
    for (const Expr& generator : to_fraction(formula).generators())
      if (is_radical_generator(generator))
        return true;
    return false;
  }

  Expr angle(const Fraction& factor, int power_of_y, const Fraction& square) const {
    return inverse_tangent(factored(factor, x_, pow(y_, power_of_y)), square.formula());
  }

  /// `arcsin` and `arcsinh` need `y` to be the positive root, and signs to be known.
  std::optional<Expr> inverse_sine() const {
    const Expr& root = y_.is(branch) ? y_.operand(2) : y_;
    const Expr leading = factored(square_[2]);
    const Expr radius = factored(-discriminant_of(square_) / square_[2]);
    if (root.exponent() != rational(1, 2) || !is_nonnegative(radius) ||
        !(is_nonnegative(leading) || is_nonpositive(leading)))
      return std::nullopt;
    const int sign = is_nonnegative(leading) ? 1 : -1;
    const Expr scale = any_root(sign * leading);
    const Expr argument = shortest(square_.derivative().in(x_).formula() * sign / (scale * sqrt(radius)));
    return (sign > 0 ? fn::arcsinh : fn::arcsin)(argument) / scale;
  }

  /// For two numbers `k`, `y^2 - k*bottom` is `line^2/scale`. Each `line/y` makes one numerator rational.
  Expr by_pencil(const Univariate& top, const Univariate& bottom, const Fraction& first,
                 const Fraction& second) const {
    struct Member {
      Univariate numerator;
      Expr antiderivative;
    };
    const auto member = [&](const Fraction& k) {
      const Univariate square = square_ - bottom * k;
      const Univariate line = square.degree() == 2 ? square.derivative() * Fraction(Rational(1, 2)) : square;
      const Fraction scale = square.leading();
      return Member{(line.derivative() * square_ - line * square_.derivative() * Fraction(Rational(1, 2))) *
                        (1 / (k * scale)),
                    angle(line.in(x_), -1, scale)};
    };
    const Member a = member(first);
    const Member b = member(second);
    const auto cross = [](const Univariate& u, const Univariate& v) { return u[0] * v[1] - u[1] * v[0]; };
    const Fraction area = cross(a.numerator, b.numerator);
    return shortest((cross(top, b.numerator) / area).formula()) * a.antiderivative +
           shortest((cross(a.numerator, top) / area).formula()) * b.antiderivative;
  }

  Expr y_;
  Expr x_;
  Univariate square_;
  std::vector<Univariate> halves_; ///< Factors of `y^2` whose cofactors are linear.
};

} // namespace

std::optional<Expr> integrate_on_conic(const PartialFractions& rest, const Curve& curve, const Expr& x) {
  for (const PartialFraction& pole : rest.fractions)
    if (pole.base.degree() > 2)
      return std::nullopt;
  const Conic conic(curve, x);
  Expr total = rest.polynomial.is_zero() ? 0 : factored(rest.polynomial[0]) * conic.without_pole();
  for (const auto& [top, bottom, exponent] : rest.fractions)
    total += bottom.degree() == 1
                 ? factored(top[0] / bottom[1]) * conic.with_linear_pole(-bottom[0] / bottom[1])
                 : conic.with_quadratic_pole(top, bottom);
  return total;
}

} // namespace flx::integration
