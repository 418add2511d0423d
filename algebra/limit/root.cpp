#include "algebra/limit/root.hpp"

#include "algebra/poly/forms.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/shape.hpp"

namespace flx::asymptotic {

std::optional<Root> root_of(const Expr& formula) {
  if (formula.is(fn::ln) || formula.is(fn::abs))
    return root_of(formula.operand(0) - (formula.is(fn::ln) ? 1 : 0));
  if (formula.is_sum() && formula.operands().size() == 2)
    if (const Expr ratio = exp(formula);
        !any_node(ratio, [](const Expr& node) { return node.is(Constant::Euler); }))
      return root_of(numerator(ratio - 1));
  std::optional<Root> generic;
  for (const Expr& parameter : free_symbols(formula)) {
    const auto line = as_linear(formula, parameter);
    if (!line || line->slope.is_zero())
      continue;
    const Expr value = -line->offset / line->slope;
    if (is_nonzero(line->slope))
      return Root{parameter, value, fn::equal(parameter, value)};
    if (!generic && !value.is_zero())
      generic = Root{parameter, value, fn::equal(formula, 0)};
  }
  return generic;
}

} // namespace flx::asymptotic
