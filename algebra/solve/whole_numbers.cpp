#include "algebra/solve/whole_numbers.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/verify/polynomial_roots.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx {
namespace {

using namespace solving;

std::optional<std::vector<SystemSolution>> by_remainders(const SystemSolution& solution) {
  constexpr int longest_period = 100'000;
  const std::vector<Expr> parts = conjuncts_of(solution.condition);
  if (solution.free.size() != 1 || !contains(parts, fn::in_integers(solution.free[0])))
    return std::nullopt;
  const Expr& free = solution.free[0];
  std::vector<Expr> wholes;
  std::vector<Expr> others;
  Rational period = 1;
  for (const Expr& part : parts) {
    const auto coefficients = part.is(fn::in_integers)
                                  ? verify::rational_coefficients(expand(part.operand(0)), free)
                                  : std::nullopt;
    (coefficients ? wholes : others).push_back(part);
    for (const Rational& coefficient : coefficients.value_or(std::vector<Rational>()))
      period = lcm(period, coefficient.denominator().with_decimal(false));
  }
  if (period > longest_period)
    return std::nullopt;
  std::vector<SystemSolution> families;
  const Expr k = fresh_symbol("k", {.integer = true});
  for (Rational remainder = 0; remainder < period; remainder += 1) {
    if (!substitute(all_of(wholes), free, remainder).is(Constant::True))
      continue;
    const Expr member = period * k + remainder;
    SystemSolution& family =
        families.emplace_back(SystemSolution{{}, {k}, substitute(all_of(others), free, member)});
    for (const Expr& value : solution.values)
      family.values.push_back(expand(substitute(value, free, member)));
  }
  return families;
}

std::vector<SolutionSpan> whole_members(const SolutionSpan& family) {
  const Expr k = fresh_symbol("k");
  const Expr member = substitute(family.lower, family.indices[0], k);
  const auto parts =
      family.indices.size() == 1 && verify::rational_coefficients(expand(member), k)
          ? by_remainders({{member},
                           {k},
                           all_of({within(family.indices[0].symbol().range, k), fn::in_integers(member),
                                   substitute(family.condition, family.indices[0], k)})})
          : std::nullopt;
  if (!parts)
    return {family};
  std::vector<SolutionSpan> families;
  for (const SystemSolution& part : *parts)
    families.push_back({part.values[0], part.values[0], true, true, part.free, part.condition});
  return families;
}

std::vector<SolutionSpan> whole_part(SolutionSpan span) {
  if (span.is_point())
    return span.indices.empty() || is_integer_valued(span.lower) ? std::vector{span} : whole_members(span);
  if (!is_constant(span.lower) || !is_constant(span.upper))
    return {span};
  span.lower = span.lower_included ? fn::ceil(span.lower) : fn::floor(span.lower) + 1;
  span.upper = span.upper_included ? fn::floor(span.upper) : fn::ceil(span.upper) - 1;
  span.lower_included = !span.lower.is_infinite();
  span.upper_included = !span.upper.is_infinite();
  return fn::less(span.upper, span.lower).is(Constant::True) ? std::vector<SolutionSpan>()
                                                             : std::vector{span};
}

} // namespace

Solutions toward_integers(const Solutions& solutions) {
  Solutions result{{}, solutions.complete};
  for (const SolutionSpan& span : solutions.spans)
    for (const SolutionSpan& part : whole_part(span))
      result.spans.push_back(part);
  return result;
}

std::vector<SystemSolution> with_whole_parameters(const std::vector<SystemSolution>& solutions) {
  std::vector<SystemSolution> result;
  for (const SystemSolution& solution : solutions)
    for (const SystemSolution& part : by_remainders(solution).value_or(std::vector{solution}))
      result.push_back(part);
  return result;
}

} // namespace flx
