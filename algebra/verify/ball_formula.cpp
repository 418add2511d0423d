#include "algebra/verify/ball_formula.hpp"

#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::verify {
namespace {

Ball of_constant(Constant constant, slong precision) {
  Ball result;
  if (constant == Constant::Pi)
    acb_const_pi(result, precision);
  else if (constant == Constant::Euler)
    arb_const_e(acb_realref(result), precision);
  else if (constant == Constant::ImaginaryUnit)
    acb_onei(result);
  else if (constant == Constant::Infinity)
    acb_indeterminate(result);
  else
    acb_set_si(result, constant == Constant::True ? 1 : 0);
  return result;
}

Ball of_power(const Expr& power, acb_srcptr base, acb_srcptr exponent, slong precision, Reading reading) {
  Ball result;
  const int holomorphic = reading == Reading::Holomorphic ? 1 : 0;
  if (acb_is_finite(base) == 0 || (acb_contains_zero(base) != 0 && acb_contains_zero(exponent) != 0))
    return not_finite();
  if (power.is_exp()) {
    acb_exp(result, exponent, precision);
  } else if (const auto whole = power.exponent().to_int()) {
    acb_pow_si(result, base, *whole, precision);
  } else if (const auto halves =
                 power.exponent().is_number() ? (power.exponent().number() * 2).to_int() : std::nullopt) {
    acb_sqrt_analytic(result, base, holomorphic, precision);
    acb_pow_si(result, result, *halves, precision);
  } else {
    acb_pow_analytic(result, base, exponent, holomorphic, precision);
  }
  return result;
}

} // namespace

BallFormula::BallFormula(const Expr& formula, Operands symbols)
    : tape_(formula, has_ball_form), symbols_(symbols.begin(), symbols.end()), results_(tape_.steps.size()) {
  for (const Tape::Step& step : tape_.steps)
    constant_.push_back(step.operands.empty() ? is_constant(step.node)
                                              : std::all_of(step.operands.begin(), step.operands.end(),
                                                            [&](std::size_t at) { return constant_[at]; }));
}

Ball BallFormula::operator()(List<acb_srcptr> values, slong precision, Reading reading) {
  spend(results_.size() * (1 + precision / 128));
  const bool has_constants = precision == precision_of_constants_;
  precision_of_constants_ = 0;
  for (std::size_t at = 0; at < results_.size(); ++at)
    if (!constant_[at] || !has_constants)
      results_[at] = evaluate(tape_.steps[at], values, precision, constant_[at] ? Reading::Values : reading);
  precision_of_constants_ = precision;
  return results_[tape_.result];
}

Ball BallFormula::evaluate(const Tape::Step& step, List<acb_srcptr> values, slong precision,
                           Reading reading) const {
  const Expr& node = step.node;
  Ball result;
  switch (node.kind()) {
  case ExprKind::Number:
    acb_set_arb(result, to_ball(node.number(), precision));
    return result;
  case ExprKind::Constant:
    return of_constant(node.constant(), precision);
  case ExprKind::Symbol: {
    const auto found = std::find(symbols_.begin(), symbols_.end(), node);
    if (found == symbols_.end())
      return not_finite();
    acb_set(result, values[found - symbols_.begin()]);
    return result;
  }
  case ExprKind::Power:
    return of_power(node, results_[step.operands[0]], results_[step.operands[1]], precision, reading);
  case ExprKind::Call:
    break;
  default:
    acb_set_si(result, node.is_sum() ? 0 : 1);
    for (const std::size_t operand : step.operands)
      (node.is_sum() ? acb_add : acb_mul)(result, result, results_[operand], precision);
    return result;
  }
  if (!has_ball_form(node.function()))
    return by_runtime(node, values, precision, reading);
  std::vector<acb_srcptr> arguments;
  arguments.reserve(step.operands.size());
  for (const std::size_t operand : step.operands)
    arguments.push_back(results_[operand]);
  return apply_to_balls(node, arguments, precision, reading);
}

Ball BallFormula::by_runtime(const Expr& call, List<acb_srcptr> values, slong precision,
                             Reading reading) const {
  if (reading == Reading::Holomorphic)
    return not_finite();
  const Precision working(precision);
  std::vector<Box> boxes;
  for (acb_srcptr value : values)
    boxes.push_back(to_box(value));
  return to_ball(enclose(call, symbols_, boxes), precision);
}

} // namespace flx::verify
