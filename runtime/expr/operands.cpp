#include "runtime/expr/operands.hpp"

#include "runtime/expr/functions.hpp"

#include <algorithm>

namespace flx {

bool contains(Operands formulas, const Expr& formula) {
  return std::find(formulas.begin(), formulas.end(), formula) != formulas.end();
}

std::vector<Expr> conjuncts_of(const Expr& condition) {
  if (condition.is(fn::all))
    return {condition.operands().begin(), condition.operands().end()};
  return condition.is(Constant::True) ? std::vector<Expr>() : std::vector{condition};
}

} // namespace flx
