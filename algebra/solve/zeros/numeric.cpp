// Roots with no closed form. The line is cut where the formula stops being smooth; a neighbourhood of each
// cut and of infinity is cleared by proving a sign there, and the bounded rest is searched.

#include "algebra/verify/numeric.hpp"
#include "algebra/cases/assumptions.hpp"
#include "algebra/limit/limit.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/cells.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/eventual_sign.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/zeros/methods.hpp"
#include "algebra/verify/polynomial_roots.hpp"
#include "algebra/verify/real_roots.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx::solving {
namespace {

/// How far the search goes where no proof says that it may stop.
constexpr int blind_reach = 32;

/// An open interval inside the domain, on which the formula is smooth.
struct Stretch {
  Expr lower;
  Expr upper;
  Rational inside;
};

struct Stretches {
  std::vector<Stretch> parts;
  std::vector<Expr> cuts;
  bool complete = true;
};

std::optional<Stretches> smooth_stretches(const Expr& formula, std::vector<Expr> cutters,
                                          const Search& search) {
  // The ends of the window are cuts anyway, so only its inside matters.
  const auto open = [](const auto& end) { return end ? std::optional(Bound{*end, false}) : std::nullopt; };
  const Expr inner =
      fresh_symbol("x", {.lower = open(search.window.lower), .upper = open(search.window.upper)});
  const Expr domain =
      substitute(substitute(real_domain(formula, search.x), search.x, inner), inner, search.x);
  if (has_parameters(domain, search.x))
    return std::nullopt;
  for (const auto& more : {differences_in(domain, search.x), joints_of(formula, search.x)})
    cutters.insert(cutters.end(), more.begin(), more.end());
  const auto cuts = cuts_at_zeros(cutters, search);
  if (!cuts)
    return std::nullopt;
  Stretches result{{}, {}, cuts->complete};
  for (const Cut& cut : cuts->points)
    if (!cut.point.is_infinite())
      result.cuts.push_back(cut.point);
  for (std::size_t index = 1; index < cuts->points.size(); ++index) {
    const Expr& lower = cuts->points[index - 1].point;
    const Expr& upper = cuts->points[index].point;
    const auto inside = verify::rational_between(lower, upper);
    const auto defined = inside ? holds_at(domain, search.x, {*inside}) : std::nullopt;
    if (!defined)
      return std::nullopt;
    if (*defined)
      result.parts.push_back({lower, upper, *inside});
  }
  return result;
}

/// A rational from which to search, so that no zero between it and the `end` on that side is missed.
std::optional<Rational> search_limit(const Expr& formula, const Expr& x, const Expr& end, int side,
                                     const Rational& inside) {
  const Expr t = fresh_symbol("t", Range::positive());
  if (end.is_infinite()) {
    const auto proof =
        eventual_sign(substitute(formula, x, side * t), t, std::max<Rational>(1, side * inside).ceil());
    return proof ? std::optional(side * proof->from) : std::nullopt;
  }
  const Expr beyond = (side > 0 ? fn::ceil : fn::floor)(end);
  if (beyond.is_number()) {
    const auto [lower, upper] = std::minmax(beyond.number(), inside);
    if (verify::range_over(formula, x, {lower, upper}).smooth)
      return beyond.number();
  }
  const Expr start = fn::ceil(1 / fn::abs(end - inside));
  const auto near = value_at(formula, x, end - side / t);
  const auto proof =
      near && start.is_number() ? eventual_sign(expand(*near), t, start.number()) : std::nullopt;
  if (!proof)
    return std::nullopt;
  const Expr edge = end - side / proof->from;
  return side > 0 ? verify::rational_between(edge, end) : verify::rational_between(end, edge);
}

Rational blind_limit(const Expr& end, int side, const Rational& inside) {
  if (end.is_infinite())
    return side * std::max<Rational>(blind_reach, side * inside + blind_reach).ceil();
  const Expr edge = end + (inside - end) / blind_reach;
  return (side > 0 ? verify::rational_between(edge, end) : verify::rational_between(end, edge))
      .value_or(inside);
}

/// A condition on the parameters under which a sum is not negative on the window.
std::optional<Expr> never_negative_when(const Expr& formula, const Search& search) {
  const Expr expanded = multiply_out(formula);
  std::vector<Expr> bounds;
  std::vector<Expr> conditions;
  for (const Expr& term : expanded.terms()) {
    const auto [weight, varying] = split_factors(term, search.x);
    const verify::RealRange range = verify::range_over(varying, search.x, search.window);
    if (has_parameters(varying, search.x) && !is_nonnegative(varying))
      return std::nullopt;
    const auto rounded = [](const Rational& end, int side) { return side * (side * end * 64).ceil() / 64; };
    if (range.lower && range.upper) {
      const Rational low = rounded(*range.lower, -1);
      const Rational high = rounded(*range.upper, 1);
      bounds.push_back(low == -high ? low * fn::abs(weight) : fn::min(weight * low, weight * high));
    } else if (range.lower || range.upper) {
      conditions.push_back(fn::less_equal(0, range.lower ? weight : -weight));
      bounds.push_back(weight * (range.lower ? rounded(*range.lower, -1) : rounded(*range.upper, 1)));
    } else {
      return std::nullopt;
    }
  }
  const Expr least = sum(bounds);
  const Expr& first = least.terms().front();
  conditions.push_back(first.is_number() ? fn::less_equal(first - least, first) : fn::less_equal(0, least));
  return all_of(conditions);
}

/// A formula rises (1) or falls (-1) where its parameters satisfy the assumption.
struct Direction {
  int sign = 1;
  Expr assumption = truth(true);
};

std::vector<Direction> directions_on(const Stretch& stretch, const Expr& slope, Search search) {
  if (!has_parameters(slope, search.x)) {
    const auto sign = verify::sign_by_digits(substitute(slope, search.x, stretch.inside));
    return sign ? std::vector<Direction>{{*sign}} : std::vector<Direction>();
  }
  search.window = window_between(stretch.lower, stretch.upper);
  std::vector<Direction> found;
  for (const int sign : {1, -1}) {
    const auto least = verify::range_over(sign * slope, search.x, search.window).lower;
    const auto assumption =
        least && least->sign() >= 0 ? truth(true) : never_negative_when(sign * slope, search);
    if (assumption == truth(true))
      return {{sign}};
    // A generic answer shows one direction only.
    if (assumption && assumption->is_call() && (found.empty() || Assumptions::are_collected()))
      found.push_back({sign, *assumption});
  }
  return found;
}

/// A limit that may depend on the signs of the parameters.
std::optional<Expr> limit_in_cases(const Expr& formula, const Expr& x, const Expr& end, int side) {
  const auto value = limit(formula, x, end, side < 0 ? Side::Left : Side::Right);
  // Only its sign is wanted.
  const auto finite = [](const auto& self, const Expr& part) -> Expr {
    if (part.is(fn::choose))
      return fn::choose(part.operand(0), self(self, part.operand(1)), self(self, part.operand(2)));
    return part.is_infinite() ? substitute(part, infinity(), 1) : part;
  };
  return value ? std::optional(finite(finite, *value)) : std::nullopt;
}

} // namespace

Zeros numeric_zeros(const Expr& formula, const Search& search) {
  const Expr& x = search.x;
  const auto binds = [](const Expr& node) {
    return node.is_call() && node.function().binding != Binding::None;
  };
  if (!nodes_with(diff(formula, x), x, binds).empty() || !nodes_with(formula, x, binds).empty())
    return Zeros::unknown();
  const auto stretches = smooth_stretches(formula, {}, search);
  if (!stretches)
    return Zeros::unknown();
  Zeros zeros{{}, stretches->complete};
  for (const Expr& cut : stretches->cuts)
    zeros.candidates.push_back({cut, truth(true), false});
  for (const auto& [lower, upper, inside] : stretches->parts) {
    // Bisection would go on for ever on a formula that is 0 throughout.
    if (has_zero_digits(substitute(formula, x, inside)) &&
        has_zero_digits(substitute(
            formula, x, *verify::rational_between(inside, fn::min(upper, inside + rational(1, 7)))))) {
      zeros.join({{}, decide_zero(formula) == true, false});
      continue;
    }
    const auto from = search_limit(formula, x, lower, -1, inside);
    const auto to = search_limit(formula, x, upper, 1, inside);
    const verify::RealRoots found = verify::real_roots(
        formula, x, from ? *from : blind_limit(lower, -1, inside), to ? *to : blind_limit(upper, 1, inside));
    for (const Expr& root : found.roots)
      zeros.candidates.push_back({root});
    zeros.complete = zeros.complete && from && to && found.complete;
  }
  return zeros;
}

Zeros monotonic_zeros(const Expr& formula, const Search& search) {
  const Expr& x = search.x;
  const Expr slope = diff(formula, x);
  // Points at which the slope touches 0 without changing sign need not cut a stretch.
  const verify::RealRange slopes = verify::range_over(slope, x, search.window);
  const bool may_turn =
      !(slopes.lower && slopes.lower->sign() >= 0) && !(slopes.upper && slopes.upper->sign() <= 0);
  const auto stretches = smooth_stretches(
      formula, may_turn && !has_parameters(slope, x) ? std::vector{slope} : std::vector<Expr>(), search);
  if (!stretches || !stretches->complete)
    return Zeros::unknown();
  Zeros zeros;
  for (const Stretch& stretch : stretches->parts) {
    const std::vector<Direction> directions = directions_on(stretch, slope, search);
    if (directions.empty())
      return Zeros::unknown();
    // The formula may be constant for some parameters.
    assume_nonzero(has_parameters(slope, x) ? split_factors(factor(slope), x).first : 1);
    std::vector<Expr> guards(directions.size(), truth(true));
    for (const int side : {-1, 1}) {
      const Expr& end = side < 0 ? stretch.lower : stretch.upper;
      const auto reached = end.is_infinite() ? std::nullopt : value_at(formula, x, end);
      auto value = reached ? reached : one_sided_limit(formula, x, end, -side);
      // Iteration finds a root at a turning point to half the digits, and from both sides.
      if (reached && stretches->parts.size() > 1)
        assume_nonzero(*reached);
      if (!value && Assumptions::are_collected())
        value = limit_in_cases(formula, x, end, -side);
      if (!value && Assumptions::are_collected())
        return Zeros::unknown();
      // Without a limit, the root itself has no value where there is none.
      for (std::size_t way = 0; value && way < directions.size(); ++way)
        guards[way] = all_of(
            {guards[way], (reached ? fn::less_equal : fn::less)(0, side * directions[way].sign * *value)});
    }
    const Expr root = fn::root_of(substitute(directions[0].sign * formula, x, verify::root_variable()),
                                  verify::root_variable(), stretch.lower, stretch.upper);
    if (!Assumptions::are_collected()) {
      zeros.candidates.push_back(
          {fn::choose(directions[0].assumption, root, hold(fn::undefined, {})), guards[0]});
      continue;
    }
    std::vector<Expr> assumptions;
    for (std::size_t way = 0; way < directions.size(); ++way)
      guards[way] = all_of({assumptions.emplace_back(directions[way].assumption), guards[way]});
    assume_not(logical_not(any_of(assumptions)));
    zeros.candidates.push_back({root, any_of(guards)});
  }
  return zeros;
}

} // namespace flx::solving
