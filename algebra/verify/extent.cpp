#include "algebra/verify/extent.hpp"

#include "algebra/verify/ball_formula.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>
#include <cmath>

namespace flx::verify {
namespace {

constexpr double endless = HUGE_VAL;
using Extents = List<const Extent*>;

Extent from_doubles(double lower, double upper) {
  Extent result;
  arf_set_d(result.lower, lower);
  arf_set_d(result.upper, upper);
  return result;
}

Extent broken(Extent extent, bool is_broken = true) {
  extent.continuous = extent.continuous && !is_broken;
  extent.smooth = extent.smooth && !is_broken;
  return extent;
}

Extent hull_of(Extent a, const Extent& b) {
  arf_min(a.lower, a.lower, b.lower);
  arf_max(a.upper, a.upper, b.upper);
  return a;
}

Extent negated(Extent x) {
  std::swap(x.lower, x.upper);
  arf_neg(x.lower, x.lower);
  arf_neg(x.upper, x.upper);
  return x;
}

Extent added(Extent a, const Extent& b, slong precision) {
  arf_add(a.lower, a.lower, b.lower, precision, ARF_RND_FLOOR);
  arf_add(a.upper, a.upper, b.upper, precision, ARF_RND_CEIL);
  return a;
}

Extent multiplied(const Extent& a, const Extent& b, slong precision) {
  Extent result = from_doubles(endless, -endless);
  for (const Float* left : {&a.lower, &a.upper})
    for (const Float* right : {&b.lower, &b.upper}) {
      Extent corner;
      // An infinite end is never reached, so 0 times it is 0.
      if (arf_is_zero(*left) == 0 && arf_is_zero(*right) == 0) {
        arf_mul(corner.lower, *left, *right, precision, ARF_RND_FLOOR);
        arf_mul(corner.upper, *left, *right, precision, ARF_RND_CEIL);
      }
      result = hull_of(std::move(result), corner);
    }
  return result;
}

Extent reciprocal(const Extent& x, slong precision) {
  if (arf_sgn(x.lower) < 0 && arf_sgn(x.upper) <= 0)
    return negated(reciprocal(negated(x), precision));
  if (arf_sgn(x.lower) < 0 || arf_is_zero(x.upper) != 0)
    return Extent::whole_line();
  Extent result = from_doubles(0, endless);
  arf_ui_div(result.lower, 1, x.upper, precision, ARF_RND_FLOOR);
  if (x.sign() > 0)
    arf_ui_div(result.upper, 1, x.lower, precision, ARF_RND_CEIL);
  return broken(result, x.sign() == 0);
}

Extent magnitude(const Extent& x) {
  Extent result = hull_of(negated(x), x);
  if (x.sign() == 0)
    arf_zero(result.lower);
  else
    arf_abs(result.lower, x.sign() > 0 ? x.lower : x.upper);
  result.smooth = x.sign() != 0;
  return result;
}

/// A stretch of a function's domain on which it is monotonic, with bounds on its values there.
struct Stretch {
  double from;
  double to;
  double least;
  double greatest;
  bool rises = true;
  bool closed = false; ///< Whether it has values at the finite ends.
};

Extent image(const Extent& x, const Stretch& stretch, FunctionRef<RealBall(arb_srcptr)> function,
             slong precision) {
  const Extent domain = from_doubles(stretch.from, stretch.to);
  Extent result = from_doubles(stretch.least, stretch.greatest);
  for (const bool at_lower : {true, false}) {
    RealBall end;
    arf_max(arb_midref(end), at_lower ? x.lower : x.upper, domain.lower);
    arf_min(arb_midref(end), arb_midref(end), domain.upper);
    const Extent value = arb_is_finite(end) != 0 ? Extent::of_ball(function(end), precision) : result;
    if (at_lower == stretch.rises)
      arf_max(result.lower, result.lower, value.lower);
    else
      arf_min(result.upper, result.upper, value.upper);
  }
  const int inside = std::min(stretch.from == -endless ? 1 : arf_cmp(x.lower, domain.lower),
                              stretch.to == endless ? 1 : arf_cmp(domain.upper, x.upper));
  result.smooth = inside > 0;
  result.continuous = inside > 0 || (inside == 0 && stretch.closed);
  return result;
}

struct Monotonic {
  const Function* function;
  Stretch stretch;
  bool is_whole_domain = true;
};

const Monotonic monotonic_functions[] = {
    {&fn::ln, {0, endless, -endless, endless}},
    {&fn::arcsin, {-1, 1, -1.5708, 1.5708, true, true}},
    {&fn::arccos, {-1, 1, 0, 3.1416, false, true}},
    {&fn::arctan, {-endless, endless, -1.570796326795, 1.570796326795}},
    {&fn::sinh, {-endless, endless, -endless, endless}},
    {&fn::tanh, {-endless, endless, -1, 1}},
    {&fn::arcsinh, {-endless, endless, -endless, endless}},
    {&fn::arccosh, {1, endless, 0, endless, true, true}},
    {&fn::arctanh, {-1, 1, -endless, endless}},
    {&fn::erf, {-endless, endless, -1, 1}},
    {&fn::erfi, {-endless, endless, -endless, endless}},
    {&fn::gamma, {0, 1.46, 0.88, endless, false}, false},
    {&fn::gamma, {1.47, endless, 0.88, endless}, false},
    {&fn::digamma, {0, endless, -endless, endless}, false},
    {&fn::zeta, {1, endless, 1, endless, false}, false},
    {&fn::Ei, {-endless, 0, -endless, 0, false}, false},
    {&fn::Ei, {0, endless, -endless, endless}, false},
};

Extent exponential(const Extent& x, slong precision) {
  const auto at = [&](arb_srcptr end) {
    RealBall value;
    arb_exp(value, end, precision);
    return value;
  };
  return image(x, {-endless, endless, 0, endless}, at, precision);
}

/// A positive power, of the part of `x` that is not negative.
Extent positive_power(const Extent& x, const Rational& exponent, slong precision) {
  const auto at = [&](arb_srcptr end) {
    RealBall value;
    if (arb_is_zero(end) == 0)
      arb_pow(value, end, to_ball(exponent, precision), precision);
    return value;
  };
  return image(x, {0, endless, 0, endless, true, true}, at, precision);
}

/// `sign(x)*|x|^exponent`.
Extent odd_power(const Extent& x, const Rational& exponent, slong precision) {
  const Extent above = positive_power(x, exponent, precision);
  const Extent below = negated(positive_power(negated(x), exponent, precision));
  return {arf_sgn(x.lower) < 0 ? below.lower : above.lower, arf_sgn(x.upper) > 0 ? above.upper : below.upper,
          true, exponent.is_integer() || x.sign() != 0};
}

Extent rational_power(const Extent& x, const Rational& exponent, slong precision) {
  if (exponent.sign() < 0) {
    const Extent divisor = rational_power(x, -exponent, precision);
    return broken(reciprocal(divisor, precision), !divisor.continuous);
  }
  if (exponent.is_odd())
    return odd_power(x, exponent, precision);
  Extent result = positive_power(exponent.is_integer() ? magnitude(x) : x, exponent, precision);
  result.smooth = result.smooth || exponent.is_integer();
  return result;
}

Extent of_power(const Expr& power, const Extent& base, const Extent& exponent, slong precision) {
  if (power.is_exp())
    return exponential(exponent, precision);
  if (power.exponent().is_number())
    return rational_power(base, power.exponent().number(), precision);
  const auto logarithm = [&](arb_srcptr end) {
    RealBall value;
    arb_log(value, end, precision);
    return value;
  };
  const Extent logarithms = image(magnitude(base), {0, endless, -endless, endless}, logarithm, precision);
  const Extent size = exponential(multiplied(logarithms, exponent, precision), precision);
  return broken(arf_sgn(base.lower) < 0 ? hull_of(negated(size), size) : size, base.sign() <= 0);
}

RealBall value_at(const Expr& call, arb_srcptr argument, slong precision) {
  Ball ball;
  acb_set_arb(ball, argument);
  const Ball value = apply_to_balls(call, {ball}, precision, Reading::Values);
  RealBall result;
  arb_set(result, acb_realref(value));
  return result;
}

Extent of_wave(const Expr& call, const Extent& x, slong precision) {
  Extent whole = from_doubles(-1, 1);
  if (arf_is_finite(x.lower) == 0 || arf_is_finite(x.upper) == 0)
    return whole;
  // In half turns from a crest, crests are the even integers and troughs the odd ones.
  RealBall scale;
  arb_const_pi(scale, precision);
  arb_inv(scale, scale, precision);
  const double shift = call.is(fn::sin) ? -0.5 : 0;
  Extent turns = added(multiplied(x, Extent::of_ball(scale, precision), precision),
                       from_doubles(shift, shift), precision);
  arf_ceil(turns.lower, turns.lower);
  arf_floor(turns.upper, turns.upper);
  const int extremes = arf_cmp(turns.upper, turns.lower);
  if (extremes > 0)
    return whole;
  Extent result = from_doubles(endless, -endless);
  if (extremes == 0)
    result = arf_is_int_2exp_si(turns.lower, 1) != 0 ? from_doubles(1, 1) : from_doubles(-1, -1);
  for (const Float* end : {&x.lower, &x.upper}) {
    RealBall point;
    arb_set_arf(point, *end);
    result = hull_of(std::move(result), Extent::of_ball(value_at(call, point, precision), precision));
  }
  arf_max(result.lower, result.lower, whole.lower);
  arf_min(result.upper, result.upper, whole.upper);
  return result;
}

Extent of_steps(const Expr& call, const Extent& x) {
  Extent result = from_doubles(arf_sgn(x.lower), arf_sgn(x.upper));
  if (!call.is(fn::sign)) {
    (call.is(fn::floor) ? arf_floor : arf_ceil)(result.lower, x.lower);
    (call.is(fn::floor) ? arf_floor : arf_ceil)(result.upper, x.upper);
  }
  return broken(result, arf_equal(result.lower, result.upper) == 0);
}

/// A condition is 0, 1 or, while it is open, from 0 to 1.
Extent of_condition(const Expr& call, Extents x, slong precision) {
  bool holds = false;
  bool fails = false;
  if (call.is(fn::all) || call.is(fn::any)) {
    Extent result = *x[0];
    for (const Extent* part : x) {
      (call.is(fn::all) ? arf_min : arf_max)(result.lower, result.lower, part->lower);
      (call.is(fn::all) ? arf_min : arf_max)(result.upper, result.upper, part->upper);
    }
    holds = arf_is_one(result.lower) != 0;
    fails = arf_is_zero(result.upper) != 0;
  } else if (x.size() == 2) {
    const Extent gap = added(negated(*x[0]), *x[1], precision);
    const bool is_order = call.is(fn::less) || call.is(fn::less_equal);
    holds = is_order ? gap.sign() > 0 : call.is(fn::not_equal) && gap.sign() != 0;
    fails = is_order ? gap.sign() < 0 : call.is(fn::equal) && gap.sign() != 0;
  }
  return broken(from_doubles(holds ? 1 : 0, fails ? 0 : 1), !holds && !fails);
}

Extent of_choice(Extents x) {
  if (arf_equal(x[0]->lower, x[0]->upper) == 0)
    return broken(hull_of(*x[1], *x[2]));
  return broken(*x[arf_is_one(x[0]->lower) != 0 ? 1 : 2], !x[0]->continuous);
}

Extent by_balls(const Expr& call, Extents x, slong precision) {
  std::vector<Ball> balls(x.size());
  for (std::size_t index = 0; index < x.size(); ++index)
    acb_set_arb(balls[index], x[index]->ball(precision));
  const std::vector<acb_srcptr> arguments(balls.begin(), balls.end());
  const Ball value = apply_to_balls(call, arguments, precision, Reading::Holomorphic);
  if (acb_is_finite(value) != 0 && acb_is_real(value) != 0)
    return Extent::of_ball(acb_realref(value), precision);
  if (call.is(fn::Si))
    return from_doubles(-1.852, 1.852);
  return call.is(fn::arctan2) ? broken(from_doubles(-3.1416, 3.1416)) : Extent::whole_line();
}

Extent of_call(const Expr& call, Extents x, slong precision) {
  if (call.function().is_condition)
    return of_condition(call, x, precision);
  if (x.empty() || !has_ball_form(call.function()))
    return Extent::whole_line();
  if (call.is(fn::sin) || call.is(fn::cos))
    return of_wave(call, *x[0], precision);
  if (call.is(fn::abs))
    return magnitude(*x[0]);
  if (call.is(fn::floor) || call.is(fn::ceil) || call.is(fn::sign))
    return of_steps(call, *x[0]);
  if (call.is(fn::root) && call.operand(0).is_integer() && call.operand(0).number() > 0)
    return odd_power(*x[1], 1 / call.operand(0).number(), precision);
  const auto at = [&](arb_srcptr end) { return value_at(call, end, precision); };
  if (call.is(fn::cosh))
    return image(magnitude(*x[0]), {-1, endless, 1, endless}, at, precision);
  for (const Monotonic& entry : monotonic_functions)
    if (call.is(*entry.function) &&
        (entry.is_whole_domain ||
         (arf_cmp_d(x[0]->lower, entry.stretch.from) >= 0 && arf_cmp_d(x[0]->upper, entry.stretch.to) <= 0)))
      return image(*x[0], entry.stretch, at, precision);
  return by_balls(call, x, precision);
}

bool has_extent_form(const Function& function) {
  for (const Function* quotient : {&fn::tan, &fn::cot, &fn::sech, &fn::csch, &fn::min, &fn::max})
    if (&function == quotient)
      return false;
  return has_ball_form(function);
}

} // namespace

Extent Extent::whole_line() { return broken(from_doubles(-endless, endless)); }

Extent Extent::of_ball(arb_srcptr ball, slong precision) {
  if (arb_is_finite(ball) == 0)
    return whole_line();
  Extent result;
  arb_get_interval_arf(result.lower, result.upper, ball, precision);
  return result;
}

Extent Extent::between(const std::optional<Rational>& lower, const std::optional<Rational>& upper,
                       slong precision) {
  Extent result = from_doubles(-endless, endless);
  if (lower)
    arb_get_lbound_arf(result.lower, to_ball(*lower, precision), precision);
  if (upper)
    arb_get_ubound_arf(result.upper, to_ball(*upper, precision), precision);
  return result;
}

RealBall Extent::ball(slong precision) const {
  RealBall result;
  arb_set_interval_arf(result, lower, upper, precision);
  return result;
}

int Extent::sign() const { return arf_sgn(lower) == arf_sgn(upper) ? arf_sgn(lower) : 0; }

ExtentFormula::ExtentFormula(const Expr& formula, Expr x)
    : tape_(formula, has_extent_form), x_(std::move(x)), results_(tape_.steps.size()) {
  for (const Tape::Step& step : tape_.steps)
    varies_.push_back(step.node == x_ || std::any_of(step.operands.begin(), step.operands.end(),
                                                     [&](std::size_t at) { return varies_[at]; }));
}

Extent ExtentFormula::operator()(const Extent& x, slong precision) {
  spend(2 * results_.size() * (1 + precision / 128));
  const bool has_constants = precision == precision_of_constants_;
  precision_of_constants_ = 0;
  for (std::size_t at = 0; at < results_.size(); ++at) {
    if (!varies_[at] && has_constants)
      continue;
    const Tape::Step& step = tape_.steps[at];
    Extent& result = results_[at] = evaluate(step, x, precision);
    if (!step.node.is(fn::choose))
      for (const std::size_t operand : step.operands) {
        result.continuous = result.continuous && results_[operand].continuous;
        result.smooth = result.smooth && results_[operand].smooth;
      }
  }
  precision_of_constants_ = precision;
  return results_[tape_.result];
}

Extent ExtentFormula::evaluate(const Tape::Step& step, const Extent& x, slong precision) const {
  const Expr& node = step.node;
  if (node == x_)
    return x;
  if (node.is_symbol()) {
    const Range& range = node.symbol().range;
    const auto end = [](const auto& bound) { return bound ? std::optional(bound->value) : std::nullopt; };
    return broken(Extent::between(end(range.lower), end(range.upper), precision), range.complex);
  }
  if (node.is_number())
    return Extent::of_ball(to_ball(node.number(), precision), precision);
  if (step.operands.empty()) {
    const Ball value = BallFormula(node, {})({}, precision);
    return acb_is_real(value) != 0 ? Extent::of_ball(acb_realref(value), precision) : Extent::whole_line();
  }
  std::vector<const Extent*> operands;
  operands.reserve(step.operands.size());
  for (const std::size_t operand : step.operands)
    operands.push_back(&results_[operand]);
  if (node.is_power())
    return of_power(node, *operands[0], *operands[1], precision);
  if (node.is_call())
    return node.is(fn::choose) ? of_choice(operands) : of_call(node, operands, precision);
  Extent result = *operands[0];
  for (const Extent* operand : Extents(operands).drop(1))
    result = node.is_sum() ? added(result, *operand, precision) : multiplied(result, *operand, precision);
  return result;
}

} // namespace flx::verify
