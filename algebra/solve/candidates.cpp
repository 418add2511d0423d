#include "algebra/solve/candidates.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/algebraic.hpp"
#include "algebra/solve/cells.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/reals.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/ranked_root.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::solving {
namespace {

/// Where a condition in one symbol holds, as plain intervals within the symbol's bounds.
std::optional<std::vector<SolutionSpan>> plain_solutions(const Expr& condition, const Expr& symbol) {
  constexpr std::uint64_t steps = 500'000;
  Range range = symbol.symbol().range;
  range.integer = false;
  const Expr real = fresh_symbol("t", range);
  const auto solutions = within_budget(
      steps, [&] { return std::optional(solve_reals(substitute(condition, symbol, real), real)); });
  const auto is_plain = [](const SolutionSpan& span) {
    return span.indices.empty() && span.condition.is(Constant::True);
  };
  if (!solutions || !solutions->complete ||
      !std::all_of(solutions->spans.begin(), solutions->spans.end(), is_plain))
    return std::nullopt;
  return solutions->spans;
}

/// The integers in a span; nothing if its ends cannot be rounded.
std::optional<Range> integers_in(const SolutionSpan& span) {
  const Expr first = span.lower_included ? fn::ceil(span.lower) : fn::floor(span.lower) + 1;
  const Expr last = span.upper_included ? fn::floor(span.upper) : fn::ceil(span.upper) - 1;
  if ((!first.is_number() && !first.is_infinite()) || (!last.is_number() && !last.is_infinite()))
    return std::nullopt;
  const auto bound = [](const Expr& end) {
    return end.is_number() ? std::optional(Bound{end.number(), true}) : std::nullopt;
  };
  return Range{.integer = true, .lower = bound(first), .upper = bound(last)};
}

/// Whether a root was found for some values of the parameters only.
bool is_partial(const Expr& root) {
  return any_node(root, [](const Expr& node) { return node.is(fn::undefined); });
}

class CandidateChecker {
public:
  CandidateChecker(const Expr& equation, const Expr& condition, const Search& search)
      : equation_(equation), difference_(equation.operand(0) - equation.operand(1)), condition_(condition),
        search_(search), parameters_(free_symbols(condition)) {}

  Solutions run() {
    const Zeros zeros = zeros_of(difference_, search_);
    solutions_.complete = zeros.complete && zeros.isolated;
    for (const Candidate& candidate : zeros.candidates)
      check(candidate);
    // Such a root is all that says that the other parameters were not looked at.
    if (std::any_of(zeros.candidates.begin(), zeros.candidates.end(),
                    [](const Candidate& one) { return is_partial(one.value); }) &&
        std::none_of(solutions_.spans.begin(), solutions_.spans.end(),
                     [](const SolutionSpan& span) { return is_partial(span.lower); }))
      solutions_.complete = false;
    search_.complex ? order_in_plane() : order_on_line();
    Solutions result{{}, solutions_.complete};
    for (const Cut& cut : constants_)
      result.spans.push_back(SolutionSpan::point(cut.point));
    result.spans.insert(result.spans.end(), solutions_.spans.begin(), solutions_.spans.end());
    return result;
  }

private:
  void check(const Candidate& candidate) {
    if (candidate.guard.is(Constant::False))
      return;
    if (!is_constant(candidate.value) || has_parameters(condition_, search_.x))
      return check_formula(candidate);
    const auto holds = holds_at(condition_, search_.x, {candidate.value, {difference_}});
    if (holds == true)
      constants_.push_back({tidy(candidate.value)});
    solutions_.complete = solutions_.complete && holds;
  }

  void check_formula(const Candidate& candidate) {
    SolutionSpan span = SolutionSpan::point(tidy(candidate.value));
    for (const Expr& symbol : free_symbols(span.lower))
      if (!contains(parameters_, symbol))
        span.indices.push_back(symbol);
    if (!span.indices.empty())
      span.lower = span.upper = expand(span.lower);
    std::vector<Expr> conditions{candidate.guard};
    for (const Expr& index : search_.complex ? std::vector<Expr>() : span.indices)
      conditions.push_back(real_domain(span.lower, index));
    for (const Expr& part : conjuncts_of(condition_)) {
      const auto there = value_at(part, search_.x, span.lower);
      if (!there)
        return;
      if (part != equation_ || !candidate.certain)
        conditions.push_back(*there);
      if (part != equation_ &&
          any_node(span.lower, [](const Expr& node) { return node.is_call() && node.has_symbols(); }))
        assume_off_boundary(part, span.lower);
    }
    span.condition = all_of(conditions);
    if (span.indices.size() == 1 && !has_parameters(span.condition, span.indices[0]) && narrow_family(span))
      return;
    span.condition = simplified_condition(span.condition);
    const auto is_same = [&](const SolutionSpan& other) { return other.lower == span.lower; };
    if (const auto same = std::find_if(solutions_.spans.begin(), solutions_.spans.end(), is_same);
        same != solutions_.spans.end())
      same->condition = simplified_condition(any_of({same->condition, span.condition}));
    else if (!span.condition.is(Constant::False))
      solutions_.spans.push_back(span);
  }

  /// In floating point, a root that is a call may miss a pole or an end that it should meet, so that is a
  /// case apart.
  void assume_off_boundary(const Expr& part, const Expr& root) const {
    if (!Assumptions::are_collected())
      return;
    const auto line =
        is_relation(part) ? as_linear(part.operand(0) - part.operand(1), search_.x) : std::nullopt;
    if (line && is_nonzero(line->slope) && !(root.is(fn::ranked_root) && line->offset.is_zero()))
      assume_nonzero(value_at(numerator(difference_), search_.x, -line->offset / line->slope).value_or(1));
  }

  /// Turns the condition on a family's index into ranges of it.
  bool narrow_family(const SolutionSpan& family) {
    const Expr& index = family.indices[0];
    const auto spans = plain_solutions(family.condition, index);
    std::vector<Range> ranges;
    for (const SolutionSpan& span : spans.value_or(std::vector<SolutionSpan>()))
      if (const auto range = integers_in(span))
        ranges.push_back(*range);
    if (!spans || ranges.size() != spans->size())
      return false;
    for (const Range& range : ranges) {
      if (range.lower && range.upper && range.upper->value - range.lower->value < longest_listing) {
        for (Rational value = range.lower->value; value <= range.upper->value; value += 1)
          if (const auto member = value_at(family.lower, index, value))
            check({*member});
        continue;
      }
      const Expr k = fresh_symbol("k", range);
      SolutionSpan& narrower =
          solutions_.spans.emplace_back(SolutionSpan::point(substitute(family.lower, index, k)));
      narrower.indices = {k};
    }
    return true;
  }

  void order_on_line() { solutions_.complete = put_in_order(constants_) && solutions_.complete; }

  /// Real solutions first, then by real and imaginary part.
  void order_in_plane() {
    const Precision precision(192);
    std::vector<std::pair<Box, Cut>> placed;
    for (const Cut& cut : constants_) {
      const Box place = verify::evaluate(cut.point);
      if (std::none_of(placed.begin(), placed.end(), [&](const auto& other) {
            return (other.first - place).contains_zero() && has_zero_digits(other.second.point - cut.point);
          }))
        placed.emplace_back(place, cut);
    }
    std::stable_sort(placed.begin(), placed.end(), [](const auto& a, const auto& b) {
      if (a.first.im.contains_zero() != b.first.im.contains_zero())
        return a.first.im.contains_zero();
      const Box gap = a.first - b.first;
      return (gap.re.contains_zero() ? gap.im : gap.re).is_negative();
    });
    constants_.clear();
    for (const auto& entry : placed)
      constants_.push_back(entry.second);
  }

  Expr equation_;
  Expr difference_;
  Expr condition_;
  Search search_;
  std::vector<Expr> parameters_;
  std::vector<Cut> constants_;
  Solutions solutions_;
};

} // namespace

Expr inside(const SolutionSpan& span, const Expr& x) {
  if (span.is_point())
    return fn::equal(x, span.lower);
  return all_of({span.lower.is_infinite() ? truth(true)
                                          : (span.lower_included ? fn::less_equal : fn::less)(span.lower, x),
                 span.upper.is_infinite()
                     ? truth(true)
                     : (span.upper_included ? fn::less_equal : fn::less)(x, span.upper)});
}

Expr simplified_condition(const Expr& condition) {
  const std::vector<Expr> symbols = free_symbols(condition);

  const auto spans = symbols.size() == 1 &&
                             !any_node(condition,
                                       [](const Expr& node) {
                                         return node.is(fn::in_integers) || node.is(fn::root_count);
                                       }) &&
                             !symbols[0].symbol().range.complex
                         ? plain_solutions(condition, symbols[0])
                         : std::nullopt;
  if (spans) {
    std::vector<Expr> ways;
    for (const SolutionSpan& span : *spans)
      ways.push_back(inside(span, symbols[0]));
    return any_of(ways);
  }
  std::vector<Expr> parts;
  for (const Expr& part : conjuncts_of(condition)) {
    const auto shorter = is_relation(part) ? if_defined([&] { return map_operands(part, tidy); }) : part;
    parts.push_back(shorter.value_or(part));
  }
  return all_of(parts);
}

Solutions solve_by_candidates(const Expr& equation, const Expr& condition, const Search& search) {
  return CandidateChecker(equation, condition, search).run();
}

} // namespace flx::solving
