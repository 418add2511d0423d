// A nonzero algebraic number cannot be arbitrarily small: Burnikel, Funke, Mehlhorn, Schirra and Schmitt, "A
// separation bound for real algebraic expressions" (2001). The argument holds for complex numbers too.

#include "algebra/simplify/algebraic.hpp"

#include "algebra/poly/convert.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>
#include <cmath>

namespace flx {
namespace {

/// The number is a quotient of algebraic integers whose conjugates have at most so many bits.
struct Height {
  double above = 0;
  double below = 0;
};

double bits_of(const Rational& integer) {
  return integer.abs() <= 1 ? 0 : static_cast<double>(integer.bits());
}

class HeightBound {
public:
  std::optional<Height> of(const Expr& node) {
    if (const Expr* place = places_.find(node))
      return heights_[*place->to_int()];
    spend();
    const std::optional<Height> height = of_node(node);
    places_.set(node, static_cast<std::int64_t>(heights_.size()));
    return heights_.emplace_back(height);
  }

  /// Of a field that holds every node seen.
  double degree() const {
    return degree_ * (turns_ > 2 ? turns_.to_double() / (turns_.is_even() ? 2 : 1) : 1);
  }

private:
  std::optional<Height> of_node(const Expr& node) {
    if (node.is_number())
      return Height{bits_of(node.number().numerator()), bits_of(node.number().denominator())};
    if (node.is(Constant::ImaginaryUnit))
      return root_of_unity(Rational(1, 2), {});
    if (node.is_sum() || node.is_product())
      return of_operands(node);
    if (node.is_exp())
      return root_of_unity(multiple_of(node.exponent(), imaginary_unit() * pi()), {});
    if (node.is_power() && node.exponent().is_number())
      return of_power(node.base(), node.exponent().number());
    if (node.is(fn::root) && node.operand(0).is_integer())
      return of_power(node.operand(1), 1 / node.operand(0).number(), node);
    if (node.is(fn::cos))
      return root_of_unity(multiple_of(node.operand(0), pi()), {1, 1});
    if (node.is(fn::sin))
      return root_of_unity(multiple_of(pi() / 2 - node.operand(0), pi()), {1, 1});
    if (node.is(fn::tan) || node.is(fn::cot) || node.is(fn::sec) || node.is(fn::csc))
      return of(node.function().definition(application(node)));
    return node.is(fn::root_of) ? of_root(node) : std::nullopt;
  }

  std::optional<Height> root_of_unity(const std::optional<Rational>& half_turns, Height height) {
    if (!half_turns)
      return std::nullopt;
    turns_ = lcm(turns_, (*half_turns / 2).denominator());
    return height;
  }

  std::optional<Height> of_operands(const Expr& node) {
    Height total;
    double largest_term = -HUGE_VAL;
    for (const Expr& operand : node.operands()) {
      const auto height = of(operand);
      if (!height)
        return std::nullopt;
      total = {total.above + height->above, total.below + height->below};
      largest_term = std::max(largest_term, height->above - height->below);
    }
    if (node.is_sum())
      total.above = total.below + largest_term + std::log2(static_cast<double>(node.operands().size()));
    return total;
  }

  std::optional<Height> of_power(const Expr& base, const Rational& exponent, const Expr& real_root = 0) {
    if (base == -1)
      return root_of_unity(exponent, {});
    auto height = of(base);
    if (!height)
      return std::nullopt;
    const double degree = exponent.denominator().to_double();
    const Expr radical = make_node(ExprKind::Sum, {base, exponent.denominator(), real_root});
    if (radicals_.find(radical) == nullptr)
      degree_ *= degree;
    radicals_.set(radical, radical);
    height->above = (height->above + (degree - 1) * height->below) / degree;
    if (exponent.sign() < 0)
      std::swap(height->above, height->below);
    const double count = exponent.numerator().abs().to_double();
    return Height{height->above * count, height->below * count};
  }

  /// By Cauchy's bound on the roots.
  std::optional<Height> of_root(const Expr& node) {
    const auto polynomial = to_polynomial(node.operand(0));
    if (!polynomial || polynomial->generators() != std::vector{node.operand(1)})
      return std::nullopt;
    const Polynomial whole = polynomial->primitive_part();
    Rational largest;
    for (std::size_t index = 0; index < whole.term_count(); ++index)
      largest = std::max(largest, whole.term(index).leading_number().abs());
    degree_ *= static_cast<double>(whole.total_degree());
    return Height{bits_of(largest) + 1, bits_of(whole.leading_number())};
  }

  ExprMap places_;
  std::vector<std::optional<Height>> heights_;
  ExprMap radicals_;
  double degree_ = 1;
  Rational turns_ = 1;
};

bool is_below(const Box& value, const Rational& bound) {
  return value.is_finite() && (Interval(bound) - abs(value.re) - abs(value.im)).is_positive();
}

/// `euler^(i*angle)`.
std::optional<Expr> turn_by(const Expr& angle) {
  if (angle.is(Constant::Pi))
    return -1;
  if (angle.is(fn::arctan) || angle.is(fn::arcsin))
    return fn::cos(angle) + imaginary_unit() * fn::sin(angle);
  return std::nullopt;
}

} // namespace

bool is_algebraic(const Expr& formula) { return HeightBound().of(formula).has_value(); }

std::optional<bool> decide_algebraic_zero(const Expr& constant) {
  constexpr double most_bits = 1 << 18;
  HeightBound bound;
  const auto height = bound.of(constant);
  if (!height)
    return std::nullopt;
  // The margin covers the rounding of these doubles.
  const double needed = (std::max(height->above, 0.0) * (bound.degree() - 1) + height->below) * 1.001 + 8;
  for (long bits = 128; static_cast<double>(bits) <= most_bits; bits *= 2) {
    const Precision precision(bits);
    const Box value = enclose(constant);
    if (value.is_finite() && !value.contains_zero())
      return false;
    if (needed > most_bits || static_cast<double>(bits) > 8 * (needed + 512))
      break;
    if (static_cast<double>(bits) > needed &&
        is_below(value, Rational(2).pow(-static_cast<std::int64_t>(needed))))
      return true;
  }
  return std::nullopt;
}

// The exponential of a multiple of the sum is algebraic. If that is 1, the multiple is a whole number of
// turns.
bool logarithms_cancel(const Expr& constant) {
  Rational unit;
  for (const Expr& term : constant.terms())
    unit = gcd(unit, term.coefficient());
  const bool of_logarithms = constant.terms().front().without_coefficient().is(fn::ln);
  std::vector<Expr> factors;
  for (const Expr& term : constant.terms()) {
    const Expr part = term.without_coefficient();
    const auto power = !of_logarithms    ? turn_by(part)
                       : part.is(fn::ln) ? std::optional(part.operand(0))
                                         : std::nullopt;
    const Rational count = term.coefficient() / unit;
    if (!power || count.abs() > 10'000)
      return false;
    factors.push_back(pow(*power, count));
  }
  const Precision precision(128);
  return is_below(enclose(constant / unit), 1) && decide_algebraic_zero(product(factors) - 1).value_or(false);
}

} // namespace flx
