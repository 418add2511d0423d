#include "algebra/solve/reals.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/candidates.hpp"
#include "algebra/solve/cells.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/periodic.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

using namespace solving;

constexpr std::uint64_t solving_steps = 30'000'000;

/// Whether the cuts of the line settle it. They do not for a test such as `x in dQ`.
bool is_made_of_comparisons(const Expr& condition, const Expr& x) {
  return nodes_with(condition, x,
                    [](const Expr& node) {
                      return is_condition(node) && !is_relation(node) && !node.is(fn::all) &&
                             !node.is(fn::any) && !node.is(fn::negation) && !node.is(fn::in_integers) &&
                             !node.is(fn::even);
                    })
      .empty();
}

/// The hull of where the inequalities that are easy to solve hold; nothing if they never do.
std::optional<verify::Ends> window_of(const Expr& condition, const Expr& x) {
  Search search{x, {}, false, false};
  for (const Expr& part : conjuncts_of(condition)) {
    const bool is_order = part.is(fn::less) || part.is(fn::less_equal);
    const auto solutions = is_order && !has_parameters(part, x) && real_domain(part, x).is(Constant::True)
                               ? solve_by_cells(part, search)
                               : std::nullopt;
    if (solutions && solutions->spans.empty())
      return std::nullopt;
    if (solutions)
      search.window = window_between(solutions->spans.front().lower, solutions->spans.back().upper);
  }
  return search.window;
}

/// The solutions among the candidates of each equation in turn; the first that are complete, or else the
/// most.
std::optional<Solutions> by_equations(const Expr& condition, const Search& search) {
  std::optional<Solutions> best;
  for (const Expr& part : conjuncts_of(condition)) {
    if (!part.is(fn::equal) || !depends_on(part, search.x))
      continue;
    Solutions found = solve_by_candidates(part, condition, search);
    if (found.complete)
      return found;
    if (!best || best->spans.size() < found.spans.size())
      best = found;
  }
  return best;
}

bool has_families(const Solutions& solutions) {
  return std::any_of(solutions.spans.begin(), solutions.spans.end(),
                     [](const SolutionSpan& span) { return !span.indices.empty(); });
}

Solutions solve_condition(const Expr& condition, const Search& search);

Solutions by_alternatives(const Expr& condition, const Search& search) {
  std::vector<Expr> parts = conjuncts_of(condition);
  const auto choice =
      std::find_if(parts.rbegin(), parts.rend(), [](const Expr& part) { return part.is(fn::any); });
  if (choice == parts.rend())
    return Solutions::unknown();
  const Expr alternatives = std::move(*choice);
  Solutions all;
  for (const Expr& alternative : alternatives.operands()) {
    *choice = alternative;
    const Solutions found = solve_condition(all_of(parts), search);
    all.spans.insert(all.spans.end(), found.spans.begin(), found.spans.end());
    all.complete = all.complete && found.complete;
  }
  return all;
}

/// An inequality with few parameters, for each sign of one of them.
std::optional<Solutions> by_signs(const Expr& condition, const Search& search) {
  constexpr std::size_t most_symbols = 4;
  const std::vector<Expr> symbols = free_symbols(condition);
  for (const Expr& parameter : symbols.size() <= most_symbols ? symbols : std::vector<Expr>()) {
    if (parameter == search.x || is_nonzero(parameter) || !is_real(parameter))
      continue;
    const Expr size = fresh_symbol(parameter.symbol().name, Range::positive());
    Solutions all;
    for (const int sign : {1, 0, -1}) {
      const Expr holds =
          sign == 0 ? fn::equal(parameter, 0) : (sign > 0 ? fn::less(0, parameter) : fn::less(parameter, 0));
      const auto special =
          holds.is(Constant::False) ? std::nullopt : value_at(condition, parameter, sign * size);
      Solutions found;
      if (special && all.complete)
        for (const Expr& exception : exceptions_of([&] { found = solve_condition(*special, search); }))
          assume_not(sign == 0 ? all_of({holds, exception}) : substitute(exception, size, sign * parameter));
      all.complete = all.complete && found.complete;
      for (SolutionSpan span : found.spans) {
        for (Expr* part : {&span.lower, &span.upper, &span.condition})
          *part = sign == 0 ? *part : substitute(*part, size, sign * parameter);
        span.condition = all_of({holds, span.condition});
        all.spans.push_back(span);
      }
    }
    if (all.complete)
      return all;
  }
  return std::nullopt;
}

Solutions solve_condition(const Expr& condition, const Search& search) {
  const Expr& x = search.x;
  if (condition.is(Constant::False))
    return {};
  const auto points = by_equations(condition, search);
  if (points && points->complete && (!has_families(*points) || search.complex))
    return *points;
  if (!search.complex && is_made_of_comparisons(condition, x)) {
    if (!search.is_bounded() && !has_parameters(condition, x))
      if (auto found = solve_with_repeating_ends(condition, search))
        return *found;
    if (auto found = solve_by_cells(condition, search))
      return *found;
  }
  if (points)
    return *points;
  const Solutions alternatives = by_alternatives(condition, search);
  return alternatives.complete || search.complex ? alternatives
                                                 : by_signs(condition, search).value_or(alternatives);
}

/// Conditions on the parameters alone are set aside, and then hold for every solution.
Solutions solve_within_limits(const Expr& condition, const Expr& x,
                              FunctionRef<Solutions(const Expr&)> solve) {
  std::vector<Expr> own;
  std::vector<Expr> others;
  for (const Expr& part : conjuncts_of(condition))
    (depends_on(part, x) || !part.is_call() ? own : others).push_back(part);
  try {
    Solutions solutions = within_budget(solving_steps, [&] {
                            return std::optional(solve(all_of(own)));
                          }).value_or(Solutions::unknown());
    for (SolutionSpan& span : solutions.spans) {
      span.condition = all_of({all_of(others), span.condition});
      span.lower = span.lower.is_number() ? with_decimals_of(condition, span.lower) : span.lower;
      span.upper = span.upper.is_number() ? with_decimals_of(condition, span.upper) : span.upper;
    }
    return solutions;
  } catch (const MathError&) {
    return Solutions::unknown();
  }
}

} // namespace

Solutions solve_reals(const Expr& condition, const Expr& x) {
  return solve_within_limits(condition, x, [&](const Expr& own) {
    // A symbol with a range would make the comparisons that state the range True.
    const Expr free = fresh_symbol(x.symbol().name);
    const Expr whole =
        all_of({within(x.symbol().range, free), over_the_reals(substitute(own, x, free), free)});
    const auto window = window_of(whole, free);
    return window ? solve_condition(whole, {free, *window}) : Solutions();
  });
}

Solutions solve_complex(const Expr& condition, const Expr& x) {
  return solve_within_limits(condition, x, [&](const Expr& own) {
    const Expr free = fresh_symbol(x.symbol().name, {.complex = true});
    return solve_condition(substitute(own, x, free), {free, {}, true});
  });
}

std::optional<std::vector<Expr>> zeros_between(const Expr& formula, const Expr& x, const Expr& lower,
                                               const Expr& upper) {
  const Solutions solutions = solve_reals(
      all_of({lower.is_infinite() ? truth(true) : fn::less_equal(lower, x),
              upper.is_infinite() ? truth(true) : fn::less_equal(x, upper), fn::equal(formula, 0)}),
      x);
  std::vector<Cut> zeros;
  for (const SolutionSpan& span : solutions.spans) {
    if (!span.is_point() || !span.indices.empty() || !span.condition.is(Constant::True))
      return std::nullopt;
    zeros.push_back({span.lower});
  }
  if (!solutions.complete || !put_in_order(zeros))
    return std::nullopt;
  std::vector<Expr> points;
  points.reserve(zeros.size());
  for (const Cut& zero : zeros)
    points.push_back(zero.point);
  return points;
}

} // namespace flx
