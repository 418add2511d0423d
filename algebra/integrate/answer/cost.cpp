#include "algebra/integrate/answer/cost.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

namespace flx::integration {
namespace {

bool has_minus(const Expr& term) { return term.coefficient().sign() < 0; }

std::uint64_t power_length(const Expr& base, const Expr& exponent) {
  if (exponent.is_one())
    return length(base);
  return length(base) + 1 + (exponent == rational(1, 2) ? 0 : length(exponent));
}

/// Without its sign.
std::uint64_t term_length(const Expr& term) {
  const Rational coefficient = term.coefficient();
  std::uint64_t total = coefficient.is_integer() ? 0 : 2;
  bool has_numerator = false;
  for (const Expr& factor : term.factors()) {
    if (factor.is_number())
      continue;
    const bool below = factor.exponent().is_number() && has_minus(factor.exponent());
    has_numerator |= !below;
    total += 1 + power_length(factor.base(), below ? -factor.exponent().number() : factor.exponent());
  }
  return total + (has_numerator && coefficient.numerator().abs().is_one() ? 0 : 2) - 1;
}

bool is_one_of(const Expr& node, List<const Function*> functions) {
  for (const Function* function : functions)
    if (node.is(*function))
      return true;
  return false;
}

std::uint64_t element_cost(const Expr& node, const Expr& x) {
  if (node.is_power() && depends_on(node.exponent(), x))
    return node.is_exp() ? 100 : (depends_on(node.base(), x) ? 350 : 150);
  if (node.is_power())
    return 50;
  if (is_one_of(node, {&fn::sin, &fn::cos, &fn::tan, &fn::cot, &fn::sec, &fn::csc}))
    return 250;
  if (is_one_of(node, {&fn::arcsin, &fn::arccos, &fn::arctan, &fn::arccot, &fn::arcsec, &fn::arccsc}))
    return 300;
  if (is_one_of(node, {&fn::erf, &fn::erfi, &fn::Ei, &fn::Si, &fn::Ci, &fn::li}))
    return 500;
  return node.is_call() && !node.is(fn::abs) ? 200 : 10;
}

} // namespace

std::uint64_t length(const Expr& formula) {
  spend();
  std::uint64_t total = 0;
  if (formula.is_sum()) {
    bool all_negative = true;
    for (const Expr& term : formula.operands()) {
      total += 1 + term_length(term);
      all_negative &= has_minus(term);
    }
    return total - (all_negative ? 0 : 1);
  }
  if (formula.is_number() || formula.is_product() || formula.is_power())
    return term_length(formula) + (has_minus(formula) ? 1 : 0);
  for (const Expr& operand : formula.operands())
    total += length(operand);
  return total + 1;
}

std::uint64_t cost(const Expr& answer, const Expr& x) {
  constexpr std::uint64_t cost_of_a_sign = 100;
  std::uint64_t total = cost_of_a_sign * length(answer);
  for_each_node(answer, [&](const Expr& node) { total += depends_on(node, x) ? element_cost(node, x) : 1; });
  return total;
}

void keep_shorter(Expr& best, const Expr& candidate) {
  if (candidate != best && length(candidate) < length(best))
    best = candidate;
}

} // namespace flx::integration
