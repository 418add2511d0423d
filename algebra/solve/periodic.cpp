#include "algebra/solve/periodic.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/solve/algebraic.hpp"
#include "algebra/solve/cells.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/eventual_sign.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx::solving {
namespace {

/// Outside `lower` to `upper`, every comparison keeps its sign or repeats with these frequencies.
struct Settling {
  std::vector<Expr> frequencies;
  std::optional<Rational> lower;
  std::optional<Rational> upper;

  void cover(const verify::Ends& ends) {
    lower = std::min(lower.value_or(*ends.lower), *ends.lower);
    upper = std::max(upper.value_or(*ends.upper), *ends.upper);
  }
};

bool settles_by_sign(const Expr& formula, const Search& search, Settling& settling) {
  const Expr t = fresh_symbol("t", Range::positive());
  for (const int side : {-1, 1}) {
    if (side < 0 ? search.window.lower : search.window.upper)
      continue;
    const auto proof = eventual_sign(substitute(formula, search.x, side * t), t);
    if (!proof)
      return false;
    settling.cover({side * proof->from, side * proof->from});
  }
  return true;
}

bool settles(const Expr& factor, const Search& search, Settling& settling) {
  if (const auto period = period_of(factor, search.x)) {
    settling.frequencies.push_back(1 / *period);
    return true;
  }
  std::vector<Expr> cutters = cutters_of(real_domain(factor, search.x), search.x);
  for (const Expr& joint : joints_of(factor, search.x))
    cutters.push_back(joint);
  cutters.push_back(factor);
  const auto cuts = cuts_at_zeros(cutters, search);
  if (!cuts || !cuts->complete)
    return !nodes_with(factor, search.x, is_piecewise).empty() && settles_by_sign(factor, search, settling);
  for (const Cut& cut : cuts->points)
    if (const verify::Ends ends = window_between(cut.point, cut.point); ends.lower && ends.upper)
      settling.cover(ends);
  return true;
}

std::optional<Settling> settling_of(const Expr& condition, const Search& search) {
  Settling settling;
  for (const Expr& cutter : cutters_of(condition, search.x)) {
    std::vector<Expr> factors{cutter};
    if (!period_of(cutter, search.x))
      factors = vanishing_factors(cutter, search.x).value_or(std::vector<Expr>());
    for (const Expr& factor : factors)
      if (!settles(factor, search, settling))
        return std::nullopt;
  }
  return settling;
}

bool coincide(const Expr& a, const Expr& b) {
  return a == b ||
         (!a.is_infinite() && !b.is_infinite() && !verify::sign_by_digits(a - b) && has_zero_digits(a - b));
}

SolutionSpan shifted(SolutionSpan span, const Expr& shift) {
  span.lower = expand(span.lower + shift);
  span.upper = expand(span.upper + shift);
  return span;
}

bool coincide(const SolutionSpan& a, const SolutionSpan& b) {
  return a.lower_included == b.lower_included && a.upper_included == b.upper_included &&
         coincide(a.lower, b.lower) && coincide(a.upper, b.upper);
}

/// Removes the span if it is there.
bool take(std::vector<SolutionSpan>& spans, const SolutionSpan& wanted) {
  return std::erase_if(spans, [&](const SolutionSpan& span) { return coincide(span, wanted); }) > 0;
}

/// `first` moved by `k*period`, for `k` between the bounds that there are.
struct Family {
  SolutionSpan first;
  Expr period;
  std::optional<Rational> from;
  std::optional<Rational> to;

  SolutionSpan member(const Rational& index) const { return shifted(first, index * period); }

  SolutionSpan as_span() const {
    Range range{.integer = true};
    if (from)
      range.lower = Bound{*from, true};
    if (to)
      range.upper = Bound{*to, true};
    const Expr k = fresh_symbol("k", range);
    return {
        first.lower + k * period, first.upper + k * period, first.lower_included, first.upper_included, {k}};
  }
};

/// The spans of one period as the fewest families, each counted from its member nearest to 0.
std::vector<Family> families_of(std::vector<SolutionSpan> pattern, const Expr& period, int side) {
  std::vector<Family> families;
  for (auto count = static_cast<std::int64_t>(pattern.size()); count > 0; --count)
    for (std::size_t index = 0; index < pattern.size() && std::ssize(pattern) >= count;) {
      const Family family{pattern[index], period / count};
      std::vector<SolutionSpan> rest = pattern;
      std::int64_t found = count;
      while (found > 0 && take(rest, family.member(found - 1)))
        --found;
      if (found > 0) {
        ++index;
        continue;
      }
      pattern = rest;
      const Expr turns = fn::ceil(expand(family.first.lower / family.period) - rational(1, 2));
      const Rational start = turns.is_number() ? turns.number() : Rational();
      Family& counted = families.emplace_back(Family{family.member(-start), family.period});
      (side > 0 ? counted.from : counted.to) = side > 0 ? start : start + count - 1;
    }
  return families;
}

/// Continues what lies in the period from `start` without end, in place of the spans beyond it.
std::vector<Family> continue_end(std::vector<SolutionSpan>& spans, const Expr& start, const Expr& period,
                                 int side) {
  const auto after = [](const SolutionSpan& span, const Expr& point) {
    return verify::compare(span.lower, point) == 1;
  };
  if (spans.empty())
    return {};
  SolutionSpan& outer = side > 0 ? spans.back() : spans.front();
  if (!after(outer, start) && verify::compare(outer.upper, start + period) == 1) {
    (side > 0 ? outer.upper : outer.lower) = side * infinity();
    (side > 0 ? outer.upper_included : outer.lower_included) = false;
    return {};
  }
  std::vector<SolutionSpan> pattern;
  for (const SolutionSpan& span : spans)
    if (after(span, start) && !after(span, start + period))
      pattern.push_back(span);
  std::erase_if(spans, [&](const SolutionSpan& span) {
    return side > 0 ? after(span, start) : !after(span, start + period);
  });
  return families_of(pattern, period, side);
}

/// Lets the families take over the spans that continue them inward, and joins those that meet.
void absorb(std::vector<Family>& families, std::vector<SolutionSpan>& spans) {
  for (Family& family : families) {
    Rational& end = family.from ? *family.from : *family.to;
    const int inward = family.from ? -1 : 1;
    while (take(spans, family.member(end + inward)))
      end += inward;
  }
  for (std::size_t index = 0; index < families.size(); ++index) {
    const Family left = families[index];
    const auto continues = [&](const Family& right) {
      return left.to && right.from && right.period == left.period &&
             coincide(left.member(*left.to + 1), right.member(*right.from));
    };
    if (std::erase_if(families, continues) > 0)
      families[index].to.reset();
  }
}

std::optional<Solutions> solve_periodic(const Expr& condition, const Expr& period, Search search) {
  search.window = window_between(-period, 2 * period);
  auto solutions = solve_by_cells(condition, search);
  if (!solutions || solutions->spans.empty())
    return solutions;
  std::vector<Family> families = continue_end(solutions->spans, -period / 2, period, 1);
  if (families.empty())
    return Solutions{{{-infinity(), infinity(), false, false}}};
  Solutions result;
  for (Family& family : families) {
    family.from.reset();
    result.spans.push_back(family.as_span());
  }
  return result;
}

} // namespace

std::optional<Solutions> solve_with_repeating_ends(const Expr& condition, const Search& search) {
  auto settling = settling_of(condition, search);
  const auto multiples = settling ? as_multiples(settling->frequencies) : std::nullopt;
  if (!multiples)
    return std::nullopt;
  const Expr period = 1 / multiples->unit;
  const auto& [lower, upper] = search.window;
  if (!settling->lower && !lower && !upper)
    return solve_periodic(condition, period, search);
  const Rational inside = lower.value_or(upper.value_or(settling->lower.value_or(0)));
  settling->cover({inside, inside});
  const verify::Ends reach = window_between(*settling->lower - 3 * period, *settling->upper + 3 * period);
  auto solutions =
      solve_by_cells(condition, {search.x, {lower ? lower : reach.lower, upper ? upper : reach.upper}});
  if (!solutions)
    return std::nullopt;
  std::vector<Family> families;
  if (!lower)
    families = continue_end(solutions->spans, *settling->lower - 5 * period / 2, period, -1);
  if (!upper)
    for (const Family& family : continue_end(solutions->spans, *settling->upper + period / 2, period, 1))
      families.push_back(family);
  absorb(families, solutions->spans);
  for (const Family& family : families)
    solutions->spans.push_back(family.as_span());
  return solutions;
}

} // namespace flx::solving
