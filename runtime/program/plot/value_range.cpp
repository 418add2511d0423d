#include "runtime/program/plot/value_range.hpp"

namespace flx::plot {
namespace {

constexpr int halvings = 44;
/// In spacings. This near a smooth peak the function is level, and this near a pole it is not.
constexpr double close_by = 0x1p-20;
constexpr double level_tolerance = 0.01;
constexpr double tail_share = 0.1;

/// Looks for the highest value near a place, or with `sign` -1 for the lowest.
class Climber {
public:
  Climber(const Survey& survey, Probe& probe, std::size_t start, double sign)
      : survey_(survey), probe_(probe), sign_(sign), place_(survey.places[start]),
        height_(sign * survey.values[start]) {
    for (int halving = 1; halving <= halvings; ++halving)
      for (std::size_t axis = 0; axis < survey.domain.size(); ++axis)
        step(axis, std::ldexp(1.0, -halving));
  }

  double extreme() const { return sign_ * height_; }

  bool is_at_pole(double typical) {
    const double least_drop = level_tolerance * std::fabs(extreme() - typical);
    for (std::size_t axis = 0; axis < survey_.domain.size(); ++axis) {
      const double before = height_at(moved(axis, -close_by));
      const double after = height_at(moved(axis, close_by));
      // A step is level on one side. fmax passes over a side that is undefined.
      if (height_ - std::fmax(before, after) > least_drop)
        return true;
    }
    return false;
  }

private:
  Place moved(std::size_t axis, double spacings) const {
    Place place = place_;
    place[axis] += spacings * survey_.spacing[axis];
    return place;
  }

  double height_at(Place place) {
    for (std::size_t axis = 0; axis < survey_.domain.size(); ++axis)
      if (place[axis] != survey_.domain[axis].clamp(place[axis]))
        return NAN;
    const double value = probe_(place);
    return std::isfinite(value) ? sign_ * value : NAN;
  }

  void step(std::size_t axis, double spacings) {
    for (const Place& place : {moved(axis, -spacings), moved(axis, spacings)}) {
      if (const double height = height_at(place); height > height_) {
        place_ = place;
        height_ = height;
      }
    }
  }

  const Survey& survey_;
  Probe& probe_;
  double sign_;
  Place place_;
  double height_;
};

} // namespace

std::optional<Range> value_range(const Survey& survey, Probe probe) {
  std::vector<std::pair<double, std::size_t>> ranked;
  for (std::size_t index = 0; index < survey.values.size(); ++index)
    if (std::isfinite(survey.values[index]))
      ranked.emplace_back(survey.values[index], index);
  if (ranked.empty())
    return std::nullopt;
  std::sort(ranked.begin(), ranked.end());
  const auto quantile = [&](double share) {
    return ranked[std::lround(share * static_cast<double>(ranked.size() - 1))].first;
  };
  const Range bulk{quantile(tail_share), quantile(1 - tail_share)};

  Climber lowest(survey, probe, ranked.front().second, -1);
  Climber highest(survey, probe, ranked.back().second, 1);
  Range range{lowest.extreme(), highest.extreme()};
  if (bulk.size() > 0 && lowest.is_at_pole(quantile(0.5)))
    range.low = std::max(range.low, bulk.low - bulk.size());
  if (bulk.size() > 0 && highest.is_at_pole(quantile(0.5)))
    range.high = std::min(range.high, bulk.high + bulk.size());
  return range;
}

Range made_drawable(Range range) {
  const Range bounds{-Range::largest / 2, Range::largest / 2};
  range = {bounds.clamp(range.low), bounds.clamp(range.high)};
  if (range.is_drawable())
    return range;
  const double room = std::fabs(range.low) > 1e-280 ? std::fabs(range.low) / 2 : 1;
  return {range.low - room, range.high + room};
}

} // namespace flx::plot
