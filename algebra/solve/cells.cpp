#include "algebra/solve/cells.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/solve/algebraic.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::solving {
namespace {

using Verdict = std::optional<bool>;

/// For a constant, or for a formula that has one sign whatever its parameters are.
std::optional<int> proved_sign(const Expr& formula) {
  if (is_constant(formula)) {
    if (const auto sign = verify::sign_by_digits(formula))
      return sign;
    const auto exact = canonical_algebraic(formula);
    return verify::sign_of(exact.value_or(formula));
  }
  for (const Expr& form : {formula, expand(formula), factor(formula)})
    if (form.is_zero() || is_positive(form) || is_negative(form))
      return form.is_zero() ? 0 : (is_positive(form) ? 1 : -1);
  return decide_zero(formula) == true ? std::optional(0) : std::nullopt;
}

std::optional<int> order_of(const Expr& a, const Expr& b) {
  if (a == b || a.is_infinite() || b.is_infinite() || (a.is_number() && b.is_number()))
    return verify::compare(a, b);
  if (!is_constant(a - b))
    return proved_sign(a - b);
  if (const auto sign = verify::sign_by_digits(a - b))
    return sign;
  return has_zero_digits(a - b) ? 0 : verify::compare(a, b);
}

/// The sign of one side less the other, or 2 if that is imaginary. Throws MathError if it has no value.
std::optional<int> sign_at(const Expr& difference, const Expr& x, const Cut& cut) {
  constexpr int imaginary = 2;
  const bool plain = !has_parameters(difference, x) && is_constant(cut.point);
  const bool expected = contains(cut.candidate_for, difference);
  if (plain) {
    const Precision precision(128);
    const Box value = verify::evaluate(difference, {x}, {verify::evaluate(cut.point)});
    if (value.is_finite() && !value.contains_zero() && (value.is_real() || !value.im.contains_zero()))
      return value.is_real() ? (value.re.is_positive() ? 1 : -1) : imaginary;
  }
  const Expr value = substitute(difference, x, cut.point);
  if (value.is_number())
    return value.number().sign();
  // A candidate is an exact zero of one of a few branches of the formula, and digits tell which.
  if (plain && expected && has_zero_digits(value))
    return 0;
  if (is_imaginary(value))
    return imaginary;
  if (const auto sign = proved_sign(value))
    return sign;
  return plain && has_zero_digits(value) && !cut.candidate_for.empty() ? std::optional(0) : std::nullopt;
}

Verdict relation_holds(const Expr& relation, const Expr& x, const Cut& cut) {
  const auto sign = sign_at(relation.operand(0) - relation.operand(1), x, cut);
  if (!sign)
    return std::nullopt;
  if (relation.is(fn::equal) || relation.is(fn::not_equal))
    return (*sign == 0) == relation.is(fn::equal);
  return *sign < 0 || (*sign == 0 && relation.is(fn::less_equal));
}

std::optional<Expr> point_between(const Expr& lower, const Expr& upper) {
  if (is_constant(lower) && is_constant(upper))
    return verify::rational_between(lower, upper);
  if (lower.is_infinite() || upper.is_infinite())
    return lower.is_infinite() ? upper - 1 : lower + 1;
  return (lower + upper) / 2;
}

/// Adds a cell to the solutions, joined to the one before it if they touch.
void append(std::vector<SolutionSpan>& spans, const SolutionSpan& cell) {
  if (!spans.empty() && spans.back().upper == cell.lower &&
      (spans.back().upper_included || cell.lower_included)) {
    spans.back().upper = cell.upper;
    spans.back().upper_included = cell.upper_included;
  } else {
    spans.push_back(cell);
  }
}

} // namespace

bool put_in_order(std::vector<Cut>& cuts) {
  std::vector<Cut> sorted;
  for (const Cut& cut : cuts) {
    std::size_t low = 0;
    std::size_t high = sorted.size();
    std::optional<int> order;
    while (low < high && order != 0) {
      // Candidates mostly come in rising order, so the end is tried first.
      const std::size_t middle = order ? (low + high) / 2 : high - 1;
      order = order_of(cut.point, sorted[middle].point);
      if (!order)
        return false;
      low = *order < 0 ? low : middle + (*order > 0 ? 1 : 0);
      high = *order < 0 ? middle : high;
    }
    if (order != 0) {
      sorted.insert(sorted.begin() + static_cast<std::ptrdiff_t>(low), cut);
      continue;
    }
    Cut& same = sorted[low];
    same.point = same.point == cut.point ? same.point : shortest({same.point, cut.point});
    same.candidate_for.insert(same.candidate_for.end(), cut.candidate_for.begin(), cut.candidate_for.end());
  }
  cuts = std::move(sorted);
  return true;
}

std::optional<Cuts> cuts_at_zeros(Operands formulas, const Search& search) {
  const Expr lower = search.window.lower ? Expr(*search.window.lower) : -infinity();
  const Expr upper = search.window.upper ? Expr(*search.window.upper) : infinity();
  Cuts cuts{{{lower}, {upper}}};
  for (const Expr& formula : formulas) {
    if (contains(formulas.take(&formula - formulas.begin()), formula))
      continue;
    const Zeros zeros = zeros_of(formula, search);
    cuts.complete = cuts.complete && zeros.complete;
    const std::vector<Expr> parameters = free_symbols(formula);
    for (const Candidate& candidate : zeros.candidates) {
      if (candidate.guard.is(Constant::False))
        continue;
      for (const Expr& symbol : free_symbols(candidate.value))
        if (!contains(parameters, symbol))
          return std::nullopt;
      if (!is_real(candidate.value) && !is_constant(candidate.value))
        return std::nullopt;
      if (order_of(candidate.value, lower) != -1 && order_of(candidate.value, upper) != 1)
        cuts.points.push_back({tidy(candidate.value), {formula}});
    }
  }
  return put_in_order(cuts.points) ? std::optional(cuts) : std::nullopt;
}

Verdict holds_at(const Expr& condition, const Expr& x, const Cut& cut) {
  if (condition.is(fn::all) || condition.is(fn::any)) {
    const bool settling = condition.is(fn::any);
    Verdict verdict = !settling;
    for (const Expr& part : condition.operands()) {
      const Verdict own = holds_at(part, x, cut);
      if (own == settling)
        return settling;
      verdict = own ? verdict : own;
    }
    return verdict;
  }
  try {
    if (is_relation(condition) && !condition.operand(0).is_infinite() && !condition.operand(1).is_infinite())
      return relation_holds(condition, x, cut);
    const Expr outcome = substitute(condition, x, cut.point);
    return outcome.is_call() ? std::nullopt : Verdict(outcome.is(Constant::True));
  } catch (const MathError&) {
    return false;
  }
}

std::vector<Expr> cutters_of(const Expr& condition, const Expr& x) {
  std::vector<Expr> cutters = differences_in(condition, x);
  for (const Expr& joint : joints_of(condition, x))
    cutters.push_back(joint);
  std::erase_if(cutters, [](const Expr& cutter) { return cutter.is_infinite(); });
  return cutters;
}

std::optional<Solutions> solve_by_cells(const Expr& condition, const Search& search) {
  const auto cuts = cuts_at_zeros(cutters_of(condition, search.x), search);
  if (!cuts || !cuts->complete)
    return std::nullopt;
  Solutions solutions;
  for (const Cut& cut : cuts->points) {
    if (&cut != cuts->points.data()) {
      const Expr& lower = (&cut - 1)->point;
      const auto sample = point_between(lower, cut.point);
      const Verdict inside = sample ? holds_at(condition, search.x, {*sample}) : std::nullopt;
      if (!inside)
        return std::nullopt;
      if (*inside)
        append(solutions.spans, {lower, cut.point, false, false});
    }
    const Verdict at_cut = cut.point.is_infinite() ? false : holds_at(condition, search.x, cut);
    if (!at_cut)
      return std::nullopt;
    if (*at_cut)
      append(solutions.spans, SolutionSpan::point(cut.point));
  }
  return solutions;
}

verify::Ends window_between(const Expr& lower, const Expr& upper) {
  const auto end = [](const Expr& constant, int side) -> std::optional<Rational> {
    if (constant.is_number())
      return constant.number();
    const Precision precision(64);
    const Box bounds = verify::evaluate(constant);
    if (!bounds.is_finite())
      return std::nullopt;
    return side * (side * (side < 0 ? lower_end(bounds.re) : upper_end(bounds.re)) * 1024).ceil() / 1024;
  };
  return {end(lower, -1), end(upper, 1)};
}

} // namespace flx::solving
