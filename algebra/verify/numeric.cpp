#include "algebra/verify/numeric.hpp"

#include "algebra/verify/ball_formula.hpp"
#include "algebra/verify/polynomial_roots.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions/root_of.hpp"

#include <algorithm>

namespace flx::verify {
namespace {

using Enclosure = std::optional<Box> (*)(const Expr&);

std::vector<std::pair<const Function*, Enclosure>>& enclosures() {
  static std::vector<std::pair<const Function*, Enclosure>> table{{&fn::root_of, enclose_complex_root}};
  return table;
}

/// Whether one root lies in the bracket of another root of the same formula, which makes them equal.
bool is_same_root(const Expr& a, const Expr& b) {
  return a.is(fn::root_of) && b.is(fn::root_of) &&
         substitute(a.operand(0), a.operand(1), b.operand(1)) == b.operand(0) &&
         compare(b.operand(2), a) == -1 && compare(a, b.operand(3)) == -1;
}

} // namespace

Box evaluate(const Expr& formula, Operands symbols, List<Box> values) {
  std::vector<Ball> balls;
  for (const Box& value : values)
    balls.push_back(to_ball(value, Precision::bits()));
  const std::vector<acb_srcptr> pointers(balls.begin(), balls.end());
  return to_box(BallFormula(formula, symbols)(pointers, Precision::bits()));
}

std::optional<int> sign_by_digits(const Expr& constant) {
  if (constant.is_number())
    return constant.is_zero() ? std::nullopt : std::optional(constant.number().sign());
  BallFormula formula(constant, {});
  for (const slong precision : {64, 320}) {
    const Ball value = formula({}, precision);
    if (acb_is_real(value) != 0 && arb_contains_zero(acb_realref(value)) == 0)
      return arb_is_positive(acb_realref(value)) != 0 ? 1 : -1;
  }
  return std::nullopt;
}

std::optional<int> sign_of(const Expr& constant) {
  if (const auto sign = sign_by_digits(constant))
    return sign;
  if (decide_zero(constant).value_or(false))
    return 0;
  if (is_positive(constant) || is_negative(constant))
    return is_positive(constant) ? 1 : -1;
  return std::nullopt;
}

std::optional<int> compare(const Expr& a, const Expr& b) {
  if (a == b)
    return 0;
  if (a.is_infinite() || b.is_infinite())
    return (a.is_infinite() ? is_positive(a) : is_negative(b)) ? 1 : -1;
  return is_same_root(a, b) ? 0 : sign_of(a - b);
}

std::optional<Rational> rational_between(const Expr& lower, const Expr& upper) {
  if (lower.is_infinite() && upper.is_infinite())
    return 0;
  for (const long bits : {64, 512, 8192}) {
    const Precision precision(bits);
    const Box from = evaluate(lower.is_infinite() ? upper - 4 : lower);
    const Box to = evaluate(upper.is_infinite() ? lower + 4 : upper);
    if (!from.is_finite() || !to.is_finite() || !(to.re - from.re).is_positive())
      continue;
    const Rational margin = (lower_end(to.re) - upper_end(from.re)) / 4;
    return simplest_between(upper_end(from.re) + margin, lower_end(to.re) - margin);
  }
  return std::nullopt;
}

std::optional<Box> enclose_call(const Expr& call) {
  for (const auto& [function, enclose] : enclosures())
    if (call.is(*function))
      return enclose(call);
  if (!has_ball_form(call.function()))
    return std::nullopt;
  Box value = evaluate(call);
  return value.is_finite() ? std::optional(std::move(value)) : std::nullopt;
}

void add_enclosure(const Function& function, Enclosure enclose) {
  std::erase_if(enclosures(), [&](const auto& entry) { return entry.first == &function; });
  enclosures().emplace_back(&function, enclose);
}

} // namespace flx::verify
