// Interval arithmetic in which each value carries its order of growth as h falls to 0.

#include "algebra/verify/singular_end.hpp"

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::verify {
namespace {

/// `h^power * ln(1/h)^logarithms * euler^exponent`, with real constant powers and a real exponent.
struct Scale {
  Expr power;
  Expr logarithms;
  Expr exponent;

  bool is_one() const { return power.is_zero() && logarithms.is_zero() && exponent.is_zero(); }
  Scale operator*(const Scale& other) const {
    return {power + other.power, logarithms + other.logarithms, exponent + other.exponent};
  }
  Scale raised(const Expr& by) const { return {power * by, logarithms * by, multiply_out(exponent * by)}; }
};

/// For each `h`, the value is the scale times some number in `factor`.
struct Order {
  Box factor = Box::unknown();
  Scale scale;
};

Interval value_of(const Expr& constant) { return enclose(constant).re; }
Interval either_sign(const Interval& size) { return hull(-size, size); }

Order partly(const Order& order) { return {order.factor * hull(0, 1), order.scale}; }

bool has_steps(const Expr& formula) {
  return any_node(formula, [](const Expr& node) {
    return node.is(fn::choose) || node.is(fn::floor) || node.is(fn::ceil) || node.is(fn::modulo) ||
           node.is(fn::sign) || node.is(fn::abs) || node.is(fn::min) || node.is(fn::max) ||
           node.is(fn::arctan2);
  });
}

class Analysis {
public:
  Analysis(Expr h, std::int64_t depth)
      : h_(std::move(h)), depth_(Rational(depth)), near_zero_(hull(0, exp(-depth_))) {}

  std::optional<Interval> integral_of(const Expr& formula) {
    const Order order = order_of(formula);
    const auto scale = order.factor.is_finite() ? without_exponent(order.scale) : std::nullopt;
    if (!scale || !is_positive(scale->power + 1))
      return std::nullopt;
    // Half of the margin pays for the logarithms.
    const Expr margin = (scale->power + 1) / 2;
    const Box rest = bound({1, {margin, scale->logarithms}});
    const Interval size = abs(order.factor * rest) * exp(-depth_ * value_of(margin)) / value_of(margin);
    return size.is_finite() ? std::optional(size) : std::nullopt;
  }

private:
  Order order_of(const Expr& node) {
    if (!depends_on(node, h_))
      return {enclose(node)};
    if (node == h_)
      return {1, {1}};
    if (const Expr* position = positions_.find(node))
      return known_[*position->to_int()];
    spend(20);
    std::optional<Order> order = node.is_sum() || node.is_call() ? by_taylor(node) : std::nullopt;
    known_.push_back(order ? *order : by_structure(node));
    positions_.set(node, static_cast<std::int64_t>(known_.size() - 1));
    return known_.back();
  }

  /// Lagrange's remainder, for a formula that is smooth at 0: it finds what cancels in `1 - cos(h)`.
  std::optional<Order> by_taylor(Expr formula) const {
    constexpr std::int64_t highest_order = 8;
    if (has_steps(formula))
      return std::nullopt;
    Rational factorial = 1;
    for (std::int64_t order = 0; order <= highest_order; factorial *= ++order) {
      const Box values = enclose(formula, {h_}, {near_zero_});
      if (!values.is_finite())
        return std::nullopt;
      if (!values.contains_zero() || !vanishes_at_zero(formula))
        return Order{values / Interval(factorial), {order}};
      formula = diff(formula, h_);
    }
    return std::nullopt;
  }

  bool vanishes_at_zero(const Expr& formula) const {
    try {
      return decide_zero(substitute(formula, h_, 0)).value_or(false);
    } catch (const MathError&) {
      return false;
    }
  }

  Order by_structure(const Expr& node) {
    if (node.is_sum())
      return of_sum(node.operands());
    if (node.is_power())
      return of_power(node.base(), node.exponent());
    if (node.is_call())
      return of_call(node);
    Order result{1};
    for (const Expr& factor : node.operands()) {
      const Order order = order_of(factor);
      result = {result.factor * order.factor, result.scale * order.scale};
    }
    return result;
  }

  Order of_sum(Operands terms) {
    std::vector<Order> orders;
    for (const Expr& term : terms)
      orders.push_back(order_of(term));
    return sum_of(orders);
  }

  Order sum_of(const std::vector<Order>& orders) {
    Scale largest = orders.front().scale;
    for (const Order& order : orders)
      if (!bound({1, order.scale * largest.raised(-1)}).is_finite())
        largest = order.scale;
    Box total = 0;
    for (const Order& order : orders)
      total = total + bound({order.factor, order.scale * largest.raised(-1)});
    return {total, largest};
  }

  Order of_power(const Expr& base, const Expr& exponent) {
    if (base.is(Constant::Euler))
      return of_exponential(exponent);
    if (depends_on(exponent, h_) || !is_real(exponent))
      return of_exponential(exponent * fn::ln(base));
    const Order order = order_of(base);
    if (const auto whole = exponent.to_int())
      return {pow(order.factor, *whole), order.scale.raised(exponent)};
    Box factor = pow(order.factor, enclose(exponent));
    if (!factor.is_finite() && order.factor.is_finite() && is_positive(exponent)) {
      const Interval size = exp(ln(hull(1, 1 + abs(order.factor))) * value_of(exponent));
      factor = {either_sign(size), either_sign(size)};
    }
    return {factor, order.scale.raised(exponent)};
  }

  Order of_exponential(const Expr& exponent) {
    const Order order = order_of(exponent);
    if (const Box values = bound(order); values.is_finite())
      return {exp(values)};
    if (order.factor.is_finite() && order.factor.is_real()) {
      const auto [constant, varying] = split_terms(exponent, h_);
      return {exp(enclose(constant)), {.exponent = varying}};
    }
    const auto parts = complex_parts(exponent);
    if (!parts || parts->im.is_zero())
      return {};
    const Order size = of_exponential(parts->re);
    return {size.factor * Box(either_sign(1), either_sign(1)), size.scale};
  }

  Order of_call(const Expr& call) {
    const Function& function = call.function();
    if (call.is(fn::choose))
      return sum_of({partly(order_of(call.operand(1))), partly(order_of(call.operand(2)))});
    if (call.is(fn::floor) || call.is(fn::ceil))
      return sum_of({order_of(call.operand(0)), {either_sign(1)}});
    if (call.operands().size() == 1) {
      const Order argument = order_of(call.operand(0));
      if (!argument.factor.is_finite())
        return {};
      if (call.is(fn::sign) && argument.factor.is_real())
        return {either_sign(1)};
      if (call.is(fn::abs))
        return {abs(argument.factor), argument.scale};
      if (call.is(fn::ln) && !argument.scale.is_one())
        return of_logarithm(argument);
      if (auto order = bound(argument).is_finite() ? of_bounded(call) : of_unbounded(call, argument))
        return *order;
    }
    return function.definition != nullptr ? order_of(function.definition(application(call))) : Order{};
  }

  Order of_logarithm(const Order& argument) {
    if (!argument.factor.is_real())
      return {};
    const Scale& scale = argument.scale;
    // With L = ln(1/h) at least 1, ln(L)/L is between 0 and 1/euler, and falls from there on.
    const Interval most = (depth_ - 3).is_positive() ? ln(depth_) / depth_ : Interval(Rational(1, 2));
    std::vector<Order> parts{
        {ln(argument.factor.re)},
        {value_of(scale.logarithms) * hull(0, most) - value_of(scale.power), {.logarithms = 1}}};
    if (!scale.exponent.is_zero())
      parts.push_back(order_of(scale.exponent));
    return sum_of(parts);
  }

  /// Where the function vanishes at the argument's constant part, the mean value theorem gives the order.
  std::optional<Order> of_bounded(const Expr& call) {
    const auto [center, offset] = split_terms(call.operand(0), h_);
    const Order small = order_of(offset);
    const Box moved = bound(small);
    const Expr shape = hold(call.function(), {center + h_});
    if (!has_steps(shape) && vanishes_at_zero(shape)) {
      const Box slope = enclose(diff(shape, h_), {h_}, {Box(hull(0, moved.re), hull(0, moved.im))});
      if (slope.is_finite())
        return Order{slope * small.factor, small.scale};
    }
    const Box values = enclose(shape, {h_}, {moved});
    return values.is_finite() ? std::optional(Order{values}) : std::nullopt;
  }

  std::optional<Order> of_unbounded(const Expr& call, const Order& argument) {
    if (!argument.factor.is_real())
      return std::nullopt;
    if (call.is(fn::sin) || call.is(fn::cos))
      return Order{either_sign(1)};
    if (!call.is(fn::arctan) && !call.is(fn::tanh) && !call.is(fn::erf) && !call.is(fn::Si))
      return std::nullopt;
    // Each of these is odd, and between 1/2 and 2 from 1 on.
    const Box inverse = bound({1 / argument.factor, argument.scale.raised(-1)});
    if (!inverse.is_finite() || !(1 - abs(inverse)).is_positive())
      return Order{either_sign(2)};
    return Order{hull(Rational(1, 2), 2) * (argument.factor.re.is_positive() ? 1 : -1)};
  }

  /// Holds every value of a quantity of this order, or is not finite.
  Box bound(const Order& order) {
    if (order.scale.is_one())
      return order.factor;
    const auto scale = order.factor.is_finite() ? without_exponent(order.scale) : std::nullopt;
    if (!scale || !is_nonnegative(scale->power))
      return Box::unknown();
    const Interval power = value_of(scale->power);
    const Interval logarithms = value_of(scale->logarithms);
    if (!(power * depth_ - logarithms).is_nonnegative())
      return Box::unknown();
    return order.factor * hull(0, exp(logarithms * ln(depth_) - power * depth_));
  }

  /// A scale that is nowhere smaller, and has no exponential.
  std::optional<Scale> without_exponent(const Scale& scale) {
    if (scale.exponent.is_zero())
      return scale;
    const auto rate = least_rate(order_of(-scale.exponent));
    return rate ? std::optional(Scale{scale.power + *rate, scale.logarithms}) : std::nullopt;
  }

  /// A number `k` such that the quantity is at least `k*ln(1/h)`.
  std::optional<Rational> least_rate(const Order& order) {
    if (!order.factor.is_finite() || !order.factor.is_real() || !order.factor.re.is_positive())
      return std::nullopt;
    const Box inverse = bound({1 / order.factor, order.scale.raised(-1) * Scale{.logarithms = 1}});
    if (!inverse.is_finite())
      return std::nullopt;
    const Interval largest(inverse.re.upper(), inverse.re.upper());
    const Interval rate = 1 / (largest + Rational(1, 1 << 20));
    return Interval(rate.lower(), rate.lower()).midpoint();
  }

  Expr h_;
  Interval depth_;
  Box near_zero_;
  ExprMap positions_;
  std::vector<Order> known_;
};

} // namespace

std::optional<Interval> bound_singular_end(const Expr& formula, const Expr& h, std::int64_t depth) {
  // Enough bits to tell 1 - h from 1.
  const Precision precision(64 + 2 * depth);
  try {
    return Analysis(h, depth).integral_of(formula);
  } catch (const MathError&) {
    return std::nullopt;
  }
}

} // namespace flx::verify
