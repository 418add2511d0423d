#include "algebra/limit/parameters.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/series/series.hpp"
#include "algebra/simplify/signs.hpp"
#include "algebra/simplify/zero.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx::asymptotic {

using series::Undecided;

Expr Parameters::new_oscillator(const Range& range) {
  return oscillators_.emplace_back(fresh_symbol("s", range));
}

bool Parameters::oscillates(const Expr& formula) const {
  return std::any_of(oscillators_.begin(), oscillators_.end(),
                     [&](const Expr& oscillator) { return depends_on(formula, oscillator); });
}

int Parameters::sign_of_factor(const Expr& factor) const {
  const unsigned signs = provable_signs(factor);
  if (signs == may_be::positive || signs == may_be::negative)
    return signs == may_be::positive ? 1 : -1;
  if (is_constant(factor)) {
    if (const auto sign = verify::sign_of(factor))
      return *sign;
    throw Undecided{};
  }
  if (factor.is(fn::abs))
    return std::abs(sign(factor.operand(0)));
  if (factor.is_power() && is_real(factor.exponent())) {
    const int of_base = sign(factor.base());
    if (of_base > 0 || factor.exponent().is_integer())
      return of_base > 0 || factor.exponent().number().is_odd() ? of_base : of_base * of_base;
  }
  if (!is_real(factor) || oscillates(factor))
    throw Undecided{};
  if (factor.is(fn::ln) && (is_positive(factor.operand(0)) || assumed_sign(factor.operand(0)) == 1))
    return sign(factor.operand(0) - 1);
  if (looks_negative(factor))
    return -sign_of_factor(-factor);
  if (const auto sign = assumed_sign(factor))
    return *sign;
  throw Undecided{factor};
}

std::optional<int> Parameters::assumed_sign(const Expr& factor) const {
  for (const auto& [formula, sign] : assumptions_) {
    if (is_nonnegative(factor - sign * formula))
      return 1;
    if (is_nonpositive(factor + sign * formula))
      return -1;
  }
  return std::nullopt;
}

int Parameters::sign(const Expr& constant) const {
  if (is_positive(constant) || is_negative(constant))
    return is_positive(constant) ? 1 : -1;
  if (is_zero(constant))
    return 0;
  const Expr factored = constant.has_symbols() ? factor(without_magnitudes(constant)) : constant;
  int result = 1;
  for (const Expr& part : factored.factors())
    result *= part.is_number() ? part.number().sign() : sign_of_factor(part);
  return result;
}

/// A sum such as `|a| - a` is 0 on a whole half-line, so it is not generically anything.
Expr Parameters::without_magnitudes(const Expr& constant) const {
  // So is `(a^3)^(1/3) - a`. Once the sign of `a` is known, the root is taken.
  if (constant.is_sum() && !is_nonzero(constant))
    for_each_node(constant, [&](const Expr& node) {
      if (node.is_power() && !node.exponent().is_integer())
        for (const Expr& factor : node.base().factors())
          if (factor.is_power() && factor.base().is_symbol() && is_real(factor.base()) &&
              !oscillates(factor) && factor.exponent().is_integer() && factor.exponent().number().abs() > 1)
            sign(factor.base());
    });
  const auto is_magnitude = [&](const Expr& node) {
    return (node.is(fn::abs) || node.is(fn::sign)) && is_real(node.operand(0)) && !oscillates(node);
  };
  if (!any_node(constant, is_magnitude) || is_nonzero(constant) ||
      !any_node(constant, [&](const Expr& node) { return node.is_sum() && any_node(node, is_magnitude); }))
    return constant;
  return transform(constant, [&](const Expr& node) {
    return is_magnitude(node) ? sign(node.operand(0)) * (node.is(fn::abs) ? node.operand(0) : 1) : node;
  });
}

bool Parameters::is_zero(const Expr& constant) const {
  if (constant.is_number() || is_nonzero(constant))
    return constant.is_zero();
  const Expr plain = without_magnitudes(constant);
  if (is_nonzero_somewhere(plain))
    return false;
  if (proves_zero(plain))
    return true;
  if (decide_zero(plain) == false)
    return false;
  if (plain.is_product())
    return std::any_of(plain.operands().begin(), plain.operands().end(),
                       [&](const Expr& f) { return is_zero(f); });
  throw Undecided{};
}

void Parameters::require_nonzero(const Expr& constant) {
  if (is_nonzero(constant) || is_constant(constant))
    return;
  const Expr factored = factor(constant);
  for (const Expr& part : factored.factors()) {
    const Expr& base = part.base();
    if (proves_only(base, may_be::anything & ~may_be::zero) || is_constant(base))
      continue;
    if (oscillates(base))
      throw Undecided{};
    const bool assumed = std::any_of(assumptions_.begin(), assumptions_.end(),
                                     [&](const Assumption& a) { return a.formula == base; });
    if (!assumed &&
        std::find(taken_as_nonzero_.begin(), taken_as_nonzero_.end(), base) == taken_as_nonzero_.end())
      taken_as_nonzero_.push_back(base);
  }
}

} // namespace flx::asymptotic
