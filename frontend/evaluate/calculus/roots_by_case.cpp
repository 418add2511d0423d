#include "frontend/evaluate/calculus/roots_by_case.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/solve/candidates.hpp"
#include "algebra/solve/formulas.hpp"
#include "frontend/evaluate/calculus/solution_sets.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/value.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"

#include <algorithm>

namespace flx::frontend {
namespace {

Expr missing() { return hold(fn::undefined, {}); }

Expr choice(const Expr& condition, const Expr& then, const Expr& otherwise) {
  if (!condition.is_call() || then == otherwise)
    return condition.is(Constant::False) ? otherwise : then;
  return fn::choose(condition, then, otherwise);
}

/// The root that so many others precede.
Expr root_of_rank(const std::vector<SolutionSpan>& roots, std::size_t rank) {
  if (rank >= roots.size() ||
      !std::all_of(roots.begin(), roots.end(), [](const SolutionSpan& span) { return span.is_point(); }))
    return missing();
  const bool together = std::all_of(roots.begin(), roots.end(), [&](const SolutionSpan& root) {
    return root.condition == roots[0].condition;
  });
  const bool sorted =
      std::adjacent_find(roots.begin(), roots.end(), [](const SolutionSpan& a, const SolutionSpan& b) {
        return !is_in_order(a.lower, b.lower);
      }) == roots.end();
  if (together && (sorted || roots.size() == 2))
    return choice(roots[0].condition,
                  sorted ? roots[rank].lower
                         : (rank == 0 ? fn::min : fn::max)(roots[0].lower, roots[1].lower),
                  missing());
  Expr result = missing();
  for (std::size_t own = roots.size(); own-- > 0;) {
    std::vector<Expr> before;
    for (std::size_t other = 0; other < roots.size(); ++other) {
      const Expr precedes =
          sorted || other == own
              ? truth(other < own)
              : (other < own ? fn::less_equal : fn::less)(roots[other].lower, roots[own].lower);
      before.push_back(choice(all_of({roots[other].condition, precedes}), 1, 0));
    }
    result = choice(all_of({roots[own].condition, fn::equal(sum(before), static_cast<std::int64_t>(rank))}),
                    roots[own].lower, result);
  }
  return result;
}

class RootsByCase final : public Collection {
public:
  RootsByCase(std::vector<ParameterCase> cases, const Expr& x) : cases_(std::move(cases)), x_(x) {}

  Expr contains(const Value& value) const override {
    return value.is_scalar() ? substitute(membership(), x_, value.formula()) : truth(false);
  }

  std::optional<Value> size() const override { return std::nullopt; }

  std::optional<Value> element(std::uint64_t index) const override {
    Expr root = missing();
    for (auto one = cases_.rbegin(); one != cases_.rend(); ++one)
      root = choice(one->condition, root_of_rank(one->spans, index), root);
    return root.is(fn::undefined) ? std::nullopt : std::optional<Value>(root);
  }

  std::string text(Format format) const override { return to_string(as_builder(membership()), format); }
  std::vector<Value> parts() const override { return {as_builder(membership())}; }

  Value substituted(Operands from, Operands to) const override {
    std::vector<ParameterCase> cases;
    for (const ParameterCase& one : cases_) {
      const Expr condition = substitute(one.condition, from, to);
      if (condition.is(Constant::False))
        continue;
      cases.push_back({condition});
      for (SolutionSpan span : one.spans) {
        span.condition =
            solving::if_defined([&] { return substitute(span.condition, from, to); }).value_or(truth(false));
        if (span.condition.is(Constant::False))
          continue;
        span.lower = substitute(span.lower, from, to);
        span.upper = substitute(span.upper, from, to);
        cases.back().spans.push_back(span);
      }
      if (condition.is(Constant::True))
        break;
    }
    const RootsByCase narrower(cases, x_);
    const Expr membership = narrower.membership();
    if (has_stand_ins(membership, {narrower.x_}))
      return roots_by_case(cases, x_);
    const bool one_case = cases.size() == 1 && solving::has_parameters(membership, narrower.x_);
    return one_case ? *set_of_spans(cases[0].spans, x_) : narrower.as_builder(membership);
  }

private:
  Expr membership() const {
    std::vector<Expr> ways;
    Expr reached = truth(true);
    for (const ParameterCase& one : cases_) {
      for (const SolutionSpan& span : one.spans)
        ways.push_back(all_of({reached, one.condition, span.condition, solving::inside(span, x_)}));
      reached = all_of({reached, logical_not(one.condition)});
    }
    return any_of(ways);
  }

  Value as_builder(const Expr& condition) const { return unsolved_set(condition, x_, real_numbers()); }

  std::vector<ParameterCase> cases_;
  Expr x_;
};

} // namespace

Value roots_by_case(std::vector<ParameterCase> cases, const Expr& x) {
  const Expr own = fresh_symbol(x.symbol().name);
  for (ParameterCase& one : cases)
    for (SolutionSpan& span : one.spans)
      span.condition = substitute(span.condition, x, own);
  return {ValueKind::Set, new RootsByCase(std::move(cases), own)};
}

bool has_stand_ins(const Expr& formula, Operands except) {
  const std::vector<Expr> symbols = free_symbols(formula);
  return std::any_of(symbols.begin(), symbols.end(), [&](const Expr& symbol) {
    return symbol.symbol().serial != 0 && !solving::contains(except, symbol);
  });
}

bool is_in_order(const Expr& first, const Expr& second) {
  if (first.is(fn::root_of) && second.is(fn::root_of))
    return fn::less_equal(first.operand(3), second.operand(2)).is(Constant::True);
  // Real solutions hold only radicals that are not negative.
  return is_nonnegative(transform(expand(second - first), [](const Expr& node) {
    const bool radical = node.is_power() && node.exponent().is_number() && !node.exponent().is_integer();
    return radical && node.has_symbols() ? fresh_symbol("radical", Range::positive()) : node;
  }));
}

} // namespace flx::frontend
