#include "stdlib/primitives/extrema.hpp"

#include "algebra/limit/limit.hpp"
#include "algebra/simplify/simplify.hpp"
#include "algebra/simplify/zero.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/reals.hpp"
#include "algebra/verify/numeric.hpp"
#include "frontend/tree/builtins.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"

#include <algorithm>

namespace flx::stdlib {
namespace {

/// A step could not be proved.
struct Unknown {};

template <class Result> Result known(std::optional<Result> result) {
  return result ? *result : throw Unknown{};
}

constexpr Function open_call(const char* name) {
  return {.name = name, .arity = 2, .binding = Binding::Bound, .takes_infinity = true};
}

constinit const Function open_maximum = open_call("Calculus::maximum");
constinit const Function open_minimum = open_call("Calculus::minimum");
constinit const Function open_critical = open_call("Calculus::criticalPoints");
constinit const Function open_inflections = open_call("Calculus::inflectionPoints");

Value or_open(const Function& call, const Curve& curve, Deferred compute) {
  try {
    return compute();
  } catch (const Unknown&) {
    const bool is_natural = curve.region() == solving::real_domain(curve.formula, curve.x);
    return hold(call, {is_natural ? curve.formula
                                  : fn::choose(curve.region(), curve.formula, hold(fn::undefined, {})),
                       curve.x});
  }
}

Expr value_at(const Curve& curve, const Expr& point) { return substitute(curve.formula, curve.x, point); }

Expr limit_at(const Expr& formula, const Curve& curve, const Expr& point, Side side) {
  try {
    return known(limit(formula, curve.x, point, side));
  } catch (const MathError&) {
    throw Unknown{};
  }
}

int compare(const Expr& a, const Expr& b) { return a == b ? 0 : known(verify::compare(a, b)); }

Value set_where(const Expr& condition, const Expr& x) {
  const Body body = [=](Values given) { return substitute(Value(condition), {x}, {given[0].formula()}); };
  return checked(known(frontend::find_any_builtin("solve"))(
      subject({{x.symbol().name.c_str(), VariableRole::Private}}, body)));
}

/// A curve's points are found in one period, if it or its gauge has one, and repeated.
class Repetition {
public:
  Repetition(const Curve& curve, const Expr& periodic) : curve_(curve) {
    if (curve.from.is_infinite() && curve.to.is_infinite())
      period_ = solving::period_of(fn::choose(curve.domain, periodic, hold(fn::undefined, {})), curve.x);
  }

  /// With a period to spare on each side.
  Curve window() const {
    return period_ ? Curve{curve_.formula, curve_.x, curve_.domain, -*period_, 2 * *period_} : curve_;
  }

  /// The set of the points, and of the intervals on which `flat` holds.
  Value set_of(const std::vector<Expr>& points, const Expr& flat = truth(false)) const {
    std::vector<Expr> ways{flat};
    for (const Expr& point : points)
      if (!period_ || (compare(point, 0) >= 0 && compare(point, *period_) < 0))
        ways.push_back(
            fn::equal(period_ ? fn::sin(pi() * (curve_.x - point) / *period_) : curve_.x - point, 0));
    if (!flat.is(Constant::False) || (period_ && ways.size() > 1))
      return set_where(any_of(ways), curve_.x);
    return listed_collection(ValueKind::Set,
                             std::vector<Value>(points.begin(), period_ ? points.begin() : points.end()));
  }

private:
  const Curve& curve_;
  std::optional<Expr> period_;
};

/// The points where a formula is 0, in terms of its parameters.
std::vector<SolutionSpan> isolated_zeros(const Curve& curve, const Expr& formula) {
  Solutions zeros = solve_reals(all_of({curve.domain, fn::equal(formula, 0)}), curve.x);
  const auto is_isolated = [](const SolutionSpan& span) { return span.is_point() && span.indices.empty(); };
  if (!zeros.complete || !std::all_of(zeros.spans.begin(), zeros.spans.end(), is_isolated))
    throw Unknown{};
  return std::move(zeros.spans);
}

/// The greatest of some values, with the places where it is taken.
struct Record {
  std::optional<Expr> value;
  std::vector<Expr> points;
  bool is_flat = false; ///< It is taken on a whole interval.

  /// Whether the value is a record or equals it.
  bool offer(const Expr& other) {
    const int order = value ? compare(other, *value) : 1;
    if (order > 0)
      *this = {other};
    return order >= 0;
  }
};

[[noreturn]] void throw_not_attained(const char* extreme) {
  throw_undefined(std::string("The function has no ") + extreme + " value.");
}

Value highest_by_chart(const Curve& whole, const char* extreme) {
  const Repetition repetition(whole, whole.formula);
  const Curve curve = repetition.window();
  const std::vector<Station> stations = known(sign_chart(curve, curve.slope()));
  Record best;
  std::vector<Expr> approached;
  for (const Station* station = stations.data(); station != stations.data() + stations.size(); ++station) {
    const bool may_be_peak = station->is_rough || (station->before != -1 && station->after != 1);
    if (station->is_inside && may_be_peak && best.offer(value_at(curve, station->point)))
      best.points.push_back(station->point);
    if (station->after == 0 &&
        best.offer(value_at(curve, known(verify::rational_between(station->point, station[1].point)))))
      best.is_flat = true;
    if (station->is_rough && station->before == 1)
      approached.push_back(limit_at(curve.formula, curve, station->point, Side::Left));
    if (station->is_rough && station->after == -1)
      approached.push_back(limit_at(curve.formula, curve, station->point, Side::Right));
    if (std::find(approached.begin(), approached.end(), infinity()) != approached.end())
      throw_not_attained(extreme);
  }
  if (!best.value || std::any_of(approached.begin(), approached.end(),
                                 [&](const Expr& bound) { return compare(bound, *best.value) > 0; }))
    throw_not_attained(extreme);
  if (best.is_flat)
    return set_where(all_of({whole.region(), fn::equal(whole.formula, *best.value)}), whole.x);
  const Value places = repetition.set_of(best.points);
  const std::vector<Value>* listed = places.is_set() ? places.as<Collection>().listed() : nullptr;
  return listed != nullptr && listed->size() == 1 ? listed->front() : places;
}

/// A smooth curve over one interval is highest at a stationary point or at an end.
Expr highest_by_comparison(const Curve& curve, const char* extreme) {
  const Solutions domain =
      solve_reals(curve.domain.is(Constant::True) ? curve.domain : curve.region(), curve.x);
  if (!domain.complete || domain.spans.size() != 1 || !domain.spans[0].indices.empty() ||
      !is_smooth(curve, curve.slope()))
    throw Unknown{};
  const SolutionSpan whole =
      curve.domain.is(Constant::True) ? SolutionSpan{curve.from, curve.to} : domain.spans[0];
  std::vector<SolutionSpan> candidates = isolated_zeros(curve, curve.slope());
  for (SolutionSpan& zero : candidates)
    zero.condition =
        all_of({zero.condition, substitute(Curve{0, curve.x, truth(true), curve.from, curve.to}.region(),
                                           curve.x, zero.lower)});
  const std::size_t stationary = candidates.size();
  std::vector<std::pair<Expr, Side>> open_ends;
  for (const Side side : {Side::Right, Side::Left}) {
    const Expr& end = side == Side::Right ? whole.lower : whole.upper;
    if (!end.is_infinite() && (side == Side::Right ? whole.lower_included : whole.upper_included))
      candidates.push_back(SolutionSpan::point(end));
    else
      open_ends.emplace_back(end, side);
  }
  const Expr none = hold(fn::undefined, {});
  const auto guard = [&](const Expr& answer) {
    if (answer == none)
      throw_not_attained(extreme);
    return fn::choose(all_of({whole.condition, fn::less_equal(whole.lower, whole.upper)}), answer, none);
  };
  // The only stationary point of an open interval is the highest point if it is a peak.
  if (stationary == 1 && candidates.size() == 1) {
    const Expr bend = simplify(substitute(diff(curve.slope(), curve.x), curve.x, candidates[0].lower));
    if (is_nonzero_somewhere(bend))
      return guard(choose_lazily(
          all_of({candidates[0].condition, fn::less(bend / bend.coefficient().abs(), 0)}),
          [&] { return candidates[0].lower; }, [&] { return none; }));
  }
  Expr answer = none;
  for (const SolutionSpan& candidate : candidates) {
    const Expr height = value_at(curve, candidate.lower);
    std::vector<Expr> tests{candidate.condition};
    for (const SolutionSpan& rival : candidates)
      tests.push_back(any_of({logical_not(rival.condition),
                              fn::less_equal(0, simplify(height - value_at(curve, rival.lower)))}));
    for (const auto& [end, side] : open_ends)
      tests.push_back(fn::less_equal(limit_at(curve.formula, curve, end, side), height));
    answer = choose_lazily(
        all_of(tests), [&] { return candidate.lower; }, [&] { return answer; });
  }
  return guard(answer);
}

Value highest(const Curve& curve, const char* extreme) {
  return curve.has_parameters() ? highest_by_comparison(curve, extreme) : highest_by_chart(curve, extreme);
}

bool is_continuous_at(const Curve& curve, const Station& station) {
  const auto meets = [&](Side side) {
    return compare(limit_at(curve.formula, curve, station.point, side), value_at(curve, station.point)) == 0;
  };
  return !station.is_rough || (meets(Side::Left) && meets(Side::Right));
}

bool is_interior(const Station& station) { return station.is_inside && station.before && station.after; }

bool is_critical(const Curve& curve, const Station& station) {
  if (!station.is_rough || !is_continuous_at(curve, station))
    return true;
  const Expr left = limit_at(curve.slope(), curve, station.point, Side::Left);
  const Expr right = limit_at(curve.slope(), curve, station.point, Side::Right);
  return left.is_infinite() || compare(left, right) != 0 || compare(left, 0) == 0;
}

/// By the first derivative that is not 0 there, for parameters in general.
bool changes_sign_at(Expr formula, const Expr& x, const Expr& zero) {
  constexpr int highest_order = 20;
  for (int order = 1; order <= highest_order; ++order) {
    formula = diff(formula, x);
    const Expr value = substitute(formula, x, zero);
    if (is_nonzero_somewhere(value))
      return order % 2 == 1;
    if (!proves_zero(value))
      break;
  }
  throw Unknown{};
}

Value inflections_with_parameters(const Curve& curve, const Expr& bend) {
  if (!is_smooth(curve, bend))
    throw Unknown{};
  std::vector<Value> points;
  for (const SolutionSpan& zero :
       proves_zero(bend) ? std::vector<SolutionSpan>() : isolated_zeros(curve, bend)) {
    if (!zero.condition.is(Constant::True))
      throw Unknown{};
    if (changes_sign_at(bend, curve.x, zero.lower))
      points.emplace_back(zero.lower);
  }
  return listed_collection(ValueKind::Set, points);
}

} // namespace

Value maximum_of(const Curve& curve) {
  return or_open(open_maximum, curve, [&] { return highest(curve, "greatest"); });
}

Value minimum_of(const Curve& curve) {
  return or_open(open_minimum, curve, [&] {
    return highest({-curve.formula, curve.x, curve.domain, curve.from, curve.to}, "least");
  });
}

Value critical_points(const Curve& whole) {
  return or_open(open_critical, whole, [&] {
    const Expr level = all_of({whole.domain, fn::equal(whole.slope(), 0)});
    const bool has_ends = any_node(whole.domain, [](const Expr& node) { return node.is(fn::less_equal); });
    if (!has_ends && is_smooth(whole, whole.slope()))
      return set_where(level, whole.x);
    if (whole.has_parameters())
      throw Unknown{};
    const Repetition repetition(whole, whole.formula);
    const Curve curve = repetition.window();
    std::vector<Expr> points;
    std::vector<Expr> flats;
    const std::vector<Station> stations = known(sign_chart(curve, curve.slope()));
    for (std::size_t index = 0; index < stations.size(); ++index) {
      if (is_interior(stations[index]) && is_critical(curve, stations[index]))
        points.push_back(stations[index].point);
      if (stations[index].after == 0 && curve.to != whole.to)
        throw Unknown{};
      if (stations[index].after == 0)
        flats.push_back(
            all_of({fn::less(stations[index].point, curve.x), fn::less(curve.x, stations[index + 1].point)}));
    }
    return repetition.set_of(points, any_of(flats));
  });
}

Value inflection_points(const Curve& whole) {
  return or_open(open_inflections, whole, [&] {
    const Expr bend = diff(whole.slope(), whole.x);
    if (whole.has_parameters())
      return inflections_with_parameters(whole, bend);
    const Repetition repetition(whole,
                                solving::joints_of(whole.formula, whole.x).empty() ? bend : whole.formula);
    const Curve curve = repetition.window();
    std::vector<Expr> points;
    for (const Station& station : known(sign_chart(curve, bend)))
      if (is_interior(station) && *station.before * *station.after < 0 && is_continuous_at(curve, station))
        points.push_back(station.point);
    return repetition.set_of(points);
  });
}

} // namespace flx::stdlib
