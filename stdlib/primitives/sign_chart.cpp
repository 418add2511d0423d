#include "stdlib/primitives/sign_chart.hpp"

#include "algebra/solve/cells.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/reals.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"

#include <algorithm>

namespace flx::stdlib {
namespace {

using solving::Cut;

/// Adds the ends of the stretches on which a condition holds. `candidate_for` marks the rough ones.
bool add_ends(const Solutions& solutions, bool rough, std::vector<Cut>& cuts) {
  for (const SolutionSpan& span : solutions.spans) {
    if (!span.indices.empty() || !span.condition.is(Constant::True))
      return false;
    for (const Expr& end : {span.lower, span.upper})
      cuts.push_back({end, rough ? std::vector<Expr>{0} : std::vector<Expr>()});
  }
  return solutions.complete;
}

std::optional<bool> lies_in(const Solutions& solutions, const Expr& point) {
  for (const SolutionSpan& span : solutions.spans) {
    const auto above = span.lower.is_infinite() ? 1 : verify::compare(point, span.lower);
    const auto below = span.upper.is_infinite() ? 1 : verify::compare(span.upper, point);
    if (!above || !below)
      return std::nullopt;
    if (*above >= (span.lower_included ? 0 : 1) && *below >= (span.upper_included ? 0 : 1))
      return true;
  }
  return false;
}

std::optional<std::vector<Cut>> cuts_of(const Curve& curve, const Expr& gauge, const Solutions& domain) {
  const auto where = [&](const Expr& condition) {
    return solve_reals(all_of({curve.region(), condition}), curve.x);
  };
  std::vector<Cut> cuts;
  bool complete = add_ends(domain, true, cuts) &&
                  add_ends(where(solving::real_domain(gauge, curve.x)), true, cuts) &&
                  add_ends(where(fn::equal(gauge, 0)), false, cuts);
  for (const Expr& joint : solving::joints_of(curve.formula, curve.x))
    complete = complete && add_ends(where(fn::equal(joint, 0)), true, cuts);
  std::erase_if(cuts, [](const Cut& cut) { return cut.point.is_infinite(); });
  if (!complete || !solving::put_in_order(cuts))
    return std::nullopt;
  if (curve.from.is_infinite())
    cuts.insert(cuts.begin(), {curve.from, {0}});
  if (curve.to.is_infinite())
    cuts.push_back({curve.to, {0}});
  return cuts;
}

} // namespace

bool Curve::has_parameters() const {
  for (const Expr& part : {formula, domain, from, to})
    for (const Expr& name : free_symbols(part))
      if (name != x)
        return true;
  return false;
}

Expr Curve::slope() const { return diff(formula, x); }

Expr Curve::region() const {
  return all_of({from.is_infinite() ? truth(true) : fn::less_equal(from, x),
                 to.is_infinite() ? truth(true) : fn::less_equal(x, to), domain});
}

Curve curve_of(const char* user, const Opened& opened, const Expr& from, const Expr& to) {
  if (fn::less_equal(from, to).is(Constant::False) || (from == to && from.is_infinite()))
    throw_undefined("The interval is empty; give its lower end first.");
  const Expr& declared = sole_variable(user, opened);
  const Expr x = fresh_symbol(declared.symbol().name);
  const Expr formula = substitute(scalar_for(user, opened.formula), declared, x);
  return {formula, x,
          all_of({opened.domains.front().as<Collection>().contains(x), substitute(opened.domain, declared, x),
                  solving::real_domain(formula, x)}),
          from, to};
}

std::optional<std::vector<Station>> sign_chart(const Curve& curve, const Expr& gauge) {
  const Solutions domain = solve_reals(curve.region(), curve.x);
  const auto cuts = cuts_of(curve, gauge, domain);
  if (!cuts)
    return std::nullopt;
  std::vector<Station> stations;
  for (const Cut& cut : *cuts) {
    Station station{.point = cut.point, .is_rough = !cut.candidate_for.empty()};
    const auto inside =
        cut.point.is_infinite() || !station.is_rough ? !station.is_rough : lies_in(domain, cut.point);
    if (!inside)
      return std::nullopt;
    station.is_inside = *inside;
    if (!stations.empty()) {
      const auto sample = verify::rational_between(stations.back().point, cut.point);
      const auto has_curve = sample ? lies_in(domain, *sample) : std::nullopt;
      if (has_curve.value_or(false))
        stations.back().after = station.before = verify::sign_of(substitute(gauge, curve.x, *sample));
      if (!has_curve || (*has_curve && !station.before))
        return std::nullopt;
    }
    stations.push_back(station);
  }
  return stations;
}

bool is_smooth(const Curve& curve, const Expr& gauge) {
  if (!solving::joints_of(curve.formula, curve.x).empty())
    return false;
  const Solutions gaps =
      solve_reals(all_of({curve.domain, logical_not(solving::real_domain(gauge, curve.x))}), curve.x);
  return gaps.complete && gaps.spans.empty();
}

} // namespace flx::stdlib
