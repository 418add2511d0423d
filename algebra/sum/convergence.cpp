// Proofs of divergence for terms that are not hypergeometric.

#include "algebra/poly/forms.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/eventual_sign.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/reals.hpp"
#include "algebra/sum/methods.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/formula.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::summing {
namespace {

using namespace solving;

bool may_oscillate(const Expr& formula, const Expr& t) {
  return !nodes_with(formula, t, [](const Expr& node) {
            return is_piecewise(node) || !is_real(node) || node.is(fn::sin) || node.is(fn::cos) ||
                   node.is(fn::tan) || node.is(fn::cot) || node.is(fn::sec) || node.is(fn::csc);
          }).empty();
}

} // namespace

std::optional<Expr> without_alternation(const Expr& term, const Expr& k) {
  bool alternates = false;
  std::vector<Expr> factors;
  for (const Expr& factor : term.factors()) {
    const auto line = is_negative(factor.base()) && is_constant(factor.base())
                          ? as_linear(factor.exponent(), k)
                          : std::nullopt;
    const bool flips = line && line->slope.is_integer() && line->offset.is_integer() && depends_on(factor, k);
    alternates ^= flips && line->slope.number().is_odd();
    factors.push_back(flips ? pow(-1, line->offset) * pow(-factor.base(), factor.exponent()) : factor);
  }
  return alternates ? std::optional(product(factors)) : std::nullopt;
}

std::optional<Rational> regular_from(const Expr& term, const Indices& indices) {
  const auto& [k, from, to] = indices;
  const Expr t = fresh_symbol("t", {.lower = Bound{from.number(), true}});
  Rational regular = from.number();
  for (const Expr& requirement : conjuncts_of(real_domain(term, k))) {
    if (has_parameters(requirement, k))
      continue;
    const Solutions gaps = solve_reals(logical_not(substitute(requirement, k, t)), t);
    if (!gaps.complete)
      return std::nullopt;
    for (const SolutionSpan& gap : gaps.spans) {
      const Expr last = fn::floor(gap.upper);
      if (!gap.indices.empty() || !last.is_number())
        return std::nullopt;
      for (const Expr& index : {fn::ceil(gap.lower), fn::floor(gap.lower) + 1})
        if (fn::less_equal(index, to).is(Constant::True) && !value_at(term, k, index))
          throw_undefined("The term with index " + to_string(index) + " has no value.");
      if (fn::less_equal(fn::ceil(gap.lower), last).is(Constant::True) && !to.is_infinite() &&
          !fn::less(to, gap.lower).is(Constant::True) && !value_at(term, k, fn::ceil(gap.lower)))
        return std::nullopt;
      regular = std::max(regular, last.number() + 1);
    }
  }
  return regular;
}

std::optional<Expr> divergent_sum(const Expr& term, const Indices& indices) {
  const auto regular = has_parameters(term, indices.k) ? std::nullopt : regular_from(term, indices);
  if (!regular)
    return std::nullopt;
  const Rational start = std::max<Rational>(*regular, 16);
  const Expr t = fresh_symbol("t", {.lower = Bound{start, true}});
  const auto plain = without_alternation(term, indices.k);
  const Expr size =
      substitute(transform(plain.value_or(term),
                           [](const Expr& node) {
                             return node.is(fn::factorial) ? hold(fn::gamma, {node.operand(0) + 1}) : node;
                           }),
                 indices.k, t);
  if (plain) {
    const auto end = may_oscillate(size, t) ? std::nullopt : one_sided_limit(size, t, infinity(), -1);
    if (end && is_nonzero(*end))
      throw Oscillation("The terms alternate and do not tend to 0.");
    return std::nullopt;
  }
  // Bertrand's series: the sums of 1, 1/k, 1/(k*ln(k)) and 1/(k*ln(k)*ln(ln(k))) are infinite.
  Expr weight = 1;
  for (const Expr& step : {Expr(1), t, fn::ln(t), fn::ln(fn::ln(t))}) {
    weight *= step;
    const auto end = one_sided_limit(size * weight, t, infinity(), -1);
    if (end && (is_positive(*end) || is_negative(*end)))
      return fn::sign(*end) * infinity();
    for (const int sign : {1, -1})
      if (!end && is_real(size) &&
          eventual_sign(sign * size * weight - rational(1, 1024), t, start).value_or(EventualSign()).sign > 0)
        return sign * infinity();
  }
  return std::nullopt;
}

} // namespace flx::summing
