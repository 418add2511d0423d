#include "runtime/value/collections/region.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/support/limits.hpp"

namespace flx {
namespace {

/// For a real `x`.
Expr has_kind(const Expr& x, unsigned kinds) {
  switch (kinds) {
  case 0:
  case numbers::reals:
    return truth(kinds != 0);
  case numbers::integers:
    return fn::in_integers(x);
  case numbers::rationals:
    return fn::in_integers(x).is(Constant::True) ? truth(true) : fn::in_rationals(x);
  case numbers::fractions:
    return all_of({fn::in_rationals(x), logical_not(fn::in_integers(x))});
  default:
    return logical_not(has_kind(x, numbers::reals & ~kinds));
  }
}

unsigned apply_to_bits(SetOperation operation, unsigned a, unsigned b) {
  if (operation == SetOperation::Union)
    return a | b;
  return a & (operation == SetOperation::Intersection ? b : ~b);
}

std::optional<int> compare_points(const Expr& a, const Expr& b) {
  if (fn::less(a, b).is(Constant::True))
    return -1;
  if (fn::less(b, a).is(Constant::True))
    return 1;
  return fn::equal(a, b).is(Constant::True) ? std::optional(0) : std::nullopt;
}

/// Walks a region from the left.
struct Cursor {
  const Region& region;
  std::size_t next = 0;

  bool done() const { return next == region.cuts.size(); }
  const Expr& point() const { return region.cuts[next].point; }
  unsigned kinds() const { return next == 0 ? region.kinds_before : region.cuts[next - 1].kinds_after; }
  /// Whether a point that is the next cut, or lies before it, belongs.
  Expr pass(const Expr& x, bool is_own_cut) {
    return is_own_cut ? truth(region.cuts[next++].included) : has_kind(x, kinds());
  }
};

std::optional<Region> region_of_relation(const Expr& relation, const Expr& x) {
  const auto line = as_linear(relation.operand(1) - relation.operand(0), x);
  if (!line || !is_real(line->offset) || !(is_positive(line->slope) || is_negative(line->slope)))
    return std::nullopt;
  if (line->offset.is_infinite())
    return Region::everywhere(relation.function()(0, line->offset).is(Constant::True) ? numbers::reals : 0);
  const Expr root = -line->offset / line->slope;
  if (relation.is(fn::equal))
    return Region::point(root);
  if (relation.is(fn::not_equal))
    return Region{numbers::reals, {{root, false, numbers::reals}}};
  return (is_positive(line->slope) ? Region::above : Region::below)(root, relation.is(fn::less_equal));
}

} // namespace

std::vector<Region::Gap> Region::gaps() const {
  std::vector<Gap> gaps{{-infinity(), infinity(), kinds_before}};
  for (const Cut& cut : cuts) {
    gaps.back().upper = cut.point;
    gaps.push_back({cut.point, infinity(), cut.kinds_after});
  }
  return gaps;
}

Expr Region::contains(const Expr& x) const {
  if (x.is_infinite())
    return truth(false);
  const Expr real = fn::in_reals(x);
  if (real.is(Constant::False))
    return truth(imaginaries);
  std::vector<Expr> ways;
  std::vector<bool> covered(cuts.size());
  const std::vector<Gap> stretches = gaps();
  for (std::size_t index = 0; index < stretches.size(); ++index) {
    const Gap& gap = stretches[index];
    if (gap.kinds == 0)
      continue;
    const auto bound = [&](std::size_t cut, const Expr& smaller, const Expr& larger) {
      const bool closed = cuts[cut].included && has_kind(cuts[cut].point, gap.kinds).is(Constant::True);
      covered[cut] = covered[cut] || closed;
      return (closed ? fn::less_equal : fn::less)(smaller, larger);
    };
    const Expr between = all_of({index == 0 ? truth(true) : bound(index - 1, gap.lower, x),
                                 index == cuts.size() ? truth(true) : bound(index, x, gap.upper)});
    if (!between.is(Constant::False))
      ways.push_back(all_of({has_kind(x, gap.kinds), between}));
  }
  for (std::size_t index = 0; index < cuts.size(); ++index)
    if (cuts[index].included && !covered[index])
      ways.push_back(fn::equal(x, cuts[index].point));
  return imaginaries ? any_of({logical_not(real), any_of(ways)}) : all_of({real, any_of(ways)});
}

std::optional<Region> combine(SetOperation operation, const Region& a, const Region& b) {
  Region result{apply_to_bits(operation, a.kinds_before, b.kinds_before)};
  result.imaginaries = (apply_to_bits(operation, a.imaginaries ? 1 : 0, b.imaginaries ? 1 : 0) & 1U) != 0;
  unsigned before = result.kinds_before;
  for (Cursor left{a}, right{b}; !left.done() || !right.done();) {
    spend();
    const auto order = left.done() || right.done() ? std::optional(left.done() ? 1 : -1)
                                                   : compare_points(left.point(), right.point());
    if (!order)
      return std::nullopt;
    const Expr point = *order <= 0 ? left.point() : right.point();
    const Expr in_left = left.pass(point, *order <= 0);
    const Expr in_right = right.pass(point, *order >= 0);
    const Expr included =
        operation == SetOperation::Union
            ? any_of({in_left, in_right})
            : all_of({in_left, operation == SetOperation::Difference ? logical_not(in_right) : in_right});
    const unsigned after = apply_to_bits(operation, left.kinds(), right.kinds());
    if (after == before && included == has_kind(point, after))
      continue;
    if (included.is_call())
      return std::nullopt;
    result.cuts.push_back({point, included.is(Constant::True), after});
    before = after;
  }
  return result;
}

std::optional<Region> region_where(const Expr& condition, const Expr& x) {
  if (!condition.is_call())
    return Region::everywhere(condition.is(Constant::True) ? numbers::reals : 0);
  if (is_relation(condition))
    return region_of_relation(condition, x);
  if (condition.is(fn::in_integers) && condition.operand(0) == x)
    return Region::everywhere(numbers::integers);
  if (condition.is(fn::in_rationals) && condition.operand(0) == x)
    return Region::everywhere(numbers::rationals);
  if (!condition.is(fn::all) && !condition.is(fn::any) && !condition.is(fn::negation))
    return std::nullopt;
  const SetOperation among_others =
      condition.is(fn::all) ? SetOperation::Intersection : SetOperation::Difference;
  std::optional<Region> result = Region::everywhere(condition.is(fn::any) ? 0 : numbers::reals);
  for (const Expr& part : condition.operands()) {
    const auto region = result ? region_where(part, x) : std::nullopt;
    result = region ? combine(condition.is(fn::any) ? SetOperation::Union : among_others, *result, *region)
                    : std::nullopt;
  }
  return result;
}

} // namespace flx
