#include "runtime/expr/oracle.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/shape.hpp"

#include <algorithm>

namespace flx {

bool is_so(const Expr& condition, CaseOracle holds) {
  return condition.is_call() ? holds(condition) : condition.is(Constant::True);
}

bool vanishes_with_operand(const Expr& quantity) {
  return quantity.is(fn::abs) || quantity.is(fn::sign) ||
         (quantity.is_power() && is_positive(quantity.exponent()));
}

bool vanishes(const Expr& quantity, CaseOracle holds) {
  if (quantity.is_zero() || is_nonzero(quantity))
    return quantity.is_zero();
  if (quantity.is_product())
    return std::any_of(quantity.operands().begin(), quantity.operands().end(),
                       [&](const Expr& factor) { return vanishes(factor, holds); });
  if (vanishes_with_operand(quantity))
    return vanishes(quantity.operand(0), holds);
  return is_so(fn::equal(looks_negative(quantity) ? -quantity : quantity, 0), holds);
}

int sign_of(const Expr& quantity, CaseOracle holds) {
  if (vanishes(quantity, holds))
    return 0;
  if (is_nonnegative(quantity) || is_nonpositive(quantity))
    return is_nonnegative(quantity) ? 1 : -1;
  const int orientation = looks_negative(quantity) ? -1 : 1;
  return is_so(fn::less(0, orientation * quantity), holds) ? orientation : -orientation;
}

} // namespace flx
