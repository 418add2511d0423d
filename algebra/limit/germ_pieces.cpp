// Formulas in pieces, and oscillation.

#include "algebra/limit/germ.hpp"

#include "algebra/poly/forms.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"

#include <algorithm>

namespace flx::asymptotic {

using series::Undecided;

Expr Germ::anything_between(const Rational& lower, const Rational& upper) {
  return parameters_.new_oscillator({.lower = Bound{lower, true}, .upper = Bound{upper, true}});
}

Expr Germ::new_phase(const Expr& argument, const Range& range, const Expr& pinned_value) {
  if (!first_phase_ && !parameters_.has_oscillators()) {
    first_phase_ = argument;
    if (pinned_)
      return pinned_value;
  }
  return parameters_.new_oscillator(range);
}

bool Germ::holds_jointly(const Expr& connective) {
  const bool settling = connective.is(fn::any);
  std::optional<Undecided> open;
  for (const Expr& part : connective.operands()) {
    try {
      if (holds(part) == settling)
        return settling;
    } catch (const Undecided& undecided) {
      open = open ? open : undecided;
    }
  }
  if (open)
    throw Undecided(*open);
  return !settling;
}

bool Germ::holds(const Expr& condition) {
  if (!condition.is_call())
    return condition.is(Constant::True);
  if (condition.is(fn::all) || condition.is(fn::any))
    return holds_jointly(condition);
  if (condition.is(fn::negation))
    return !holds(condition.operand(0));
  if (condition.is(fn::in_reals) && asymptotics_.is_real(of(condition.operand(0))))
    return true;
  if (condition.is(fn::in_reals) && is_imaginary(asymptotics_.leading(of(condition.operand(0))).coefficient))
    return false;
  if (condition.is(fn::in_integers))
    return asymptotics_.sign(of(condition.operand(0)) - whole_part(of(condition.operand(0)))) == 0;
  if (condition.operands().size() != 2)
    throw Undecided{};
  const Expr gap = of(condition.operand(1) - condition.operand(0));
  if (condition.is(fn::equal) || condition.is(fn::not_equal)) {
    const Expr coefficient = asymptotics_.leading(gap).coefficient;
    return (!is_nonzero(coefficient) && parameters_.sign(coefficient) == 0) == condition.is(fn::equal);
  }
  if (!asymptotics_.is_real(gap))
    throw Undecided{};
  return asymptotics_.sign(gap) >= (condition.is(fn::less) ? 1 : 0);
}

Expr Germ::choice(const Expr& node) {
  const Expr& then = node.operand(1);
  const Expr& otherwise = node.operand(2);
  std::optional<bool> taken;
  try {
    taken = holds(node.operand(0));
  } catch (const Undecided& undecided) {
    // A limit is taken over the points at which there is a value.
    if (then.is(fn::undefined) || otherwise.is(fn::undefined)) {
      if (pinned_)
        throw;
      taken = otherwise.is(fn::undefined);
    } else if (undecided.question) {
      throw;
    }
  }
  if (!taken) {
    const Expr share = anything_between(0, 1);
    try {
      return of(otherwise) + share * (of(then) - of(otherwise));
    } catch (const NoValue&) {
      throw Undecided{};
    }
  }
  if ((*taken ? then : otherwise).is(fn::undefined))
    throw NoValue{};
  return of(*taken ? then : otherwise);
}

Expr Germ::magnitude(const Expr& call) {
  const Expr& u = call.operands().back();
  if (call.is(fn::arctan2)) {
    const Expr& y = call.operand(0);
    const int side = asymptotics_.sign(u);
    if (side > 0)
      return of(fn::arctan(y / u));
    if (side < 0)
      return of(fn::arctan(y / u)) + (asymptotics_.sign(y) < 0 ? -pi() : pi());
    return fn::arctan2(asymptotics_.sign(y), 0);
  }
  if (!asymptotics_.is_real(u))
    return complex_magnitude(call);
  if (call.is(fn::re) || call.is(fn::im))
    return call.is(fn::re) ? u : 0;
  if (call.is(fn::root) && !call.operand(0).is_integer()) {
    if (asymptotics_.sign(u) < 0)
      throw Undecided{};
    return of(pow(u, 1 / call.operand(0)));
  }
  try {
    const int sign = asymptotics_.sign(u);
    if (call.is(fn::root))
      return sign * pow(sign * u, 1 / call.operand(0));
    return call.is(fn::abs) ? sign * u : Expr(sign);
  } catch (const Undecided& undecided) {
    if (undecided.question || !call.is(fn::abs))
      throw;
    return u * anything_between(-1, 1);
  }
}

Expr Germ::whole_part(const Expr& argument) {
  const Leading leading = asymptotics_.leading(argument);
  if (leading.growth != Growth::Grows) {
    const Expr point = asymptotics_.limit(argument);
    if (parameters_.oscillates(point))
      return argument - anything_between(0, 1);
    const Expr whole = fn::floor(point);
    if (!is_constant(point) && whole != point)
      throw Undecided{};
    return parameters_.is_zero(point - whole) && asymptotics_.sign(argument - point) < 0 ? whole - 1 : whole;
  }
  if (const Expr* known = fractional_parts_.find(argument))
    return argument - *known;
  asymptotics_.sign(argument);
  const Range unit{.lower = Bound{0, true}, .upper = Bound{1, true}};
  return argument -
         fractional_parts_.set(argument, new_phase(argument, unit, pinned_.value_or(0) / (2 * pi())));
}

Expr Germ::wave(const Function& function, const Expr& argument) {
  if (!asymptotics_.is_real(argument)) {
    const Expr turn = imaginary_unit() * argument;
    const Expr forward = exponential(expand(turn));
    const Expr backward = exponential(expand(-turn));
    return &function == &fn::cos ? (forward + backward) / 2 : (forward - backward) / (2 * imaginary_unit());
  }
  // Whole half turns only change the sign.
  if (const Expr& n = asymptotics_.variable(); n.symbol().range.integer) {
    const Leading rate = asymptotics_.leading(argument / (pi() * n));
    const Expr turns = rate.coefficient * pi() * n;
    if (rate.growth == Growth::Settles && is_integer_valued(rate.coefficient) &&
        asymptotics_.leading(argument - turns).growth != Growth::Grows)
      return of(pow(-1, rate.coefficient * n)) * hold(function, {argument - turns});
  }
  // An argument that keeps step with a known phase shares its angle.
  for (const Phase& phase : std::vector(phases_)) {
    const Leading ratio = asymptotics_.leading(argument / phase.argument);
    if (ratio.growth != Growth::Settles || !ratio.coefficient.is_number())
      continue;
    const Expr lag = expand(argument - ratio.coefficient * phase.argument);
    if (asymptotics_.leading(lag).growth != Growth::Grows)
      return function(ratio.coefficient * phase.angle + lag);
  }
  // Unless a parameter is 0 the argument does grow.
  parameters_.require_nonzero(asymptotics_.leading(argument).coefficient);
  const Expr angle = new_phase(argument, {}, pinned_.value_or(0));
  phases_.push_back({argument, angle});
  return function(angle);
}

} // namespace flx::asymptotic
