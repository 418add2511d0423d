#include "runtime/program/plot/trace.hpp"

#include "runtime/program/bulk/threads.hpp"

namespace flx::plot {
namespace {

// In pixels.
constexpr double straightness = 0.2;
constexpr double longest_segment = 16;
constexpr double visible_jump = 1;
constexpr double overhang = 8;
constexpr double column_width = 0.5;

constexpr int max_depth = 40;
/// In a range so narrow that doubles run out sooner, every slope is a staircase.
constexpr int least_depth_of_jump = 8;
/// For one surveyed interval. A function that needs more oscillates within a pixel.
constexpr int max_evaluations = 400;
constexpr double far_away = 1e9;

/// Where a curve breaks off.
constexpr Point gap{0, NAN};

bool is_gap(Point point) { return std::isnan(point.y); }

/// Halves an interval until it is straight. One that is not, however short, holds a discontinuity.
class Tracer {
public:
  struct Sample {
    double x;
    Point point;
  };

  Tracer(Probe probe, const Figure& figure, std::vector<Point>& points)
      : probe_(std::move(probe)), figure_(figure), points_(points) {}

  Sample sample(double x, double value) const {
    const Point point = figure_.to_canvas(x, value);
    return {x, {point.x, std::isfinite(value) ? std::clamp(point.y, -far_away, far_away) : NAN}};
  }

  /// Adds the points after `from`, up to `to`.
  void trace(const Sample& from, const Sample& to, int depth = 0) {
    const double x = from.x + (to.x - from.x) / 2;
    const bool is_shortest = depth == max_depth || x == from.x || x == to.x;
    if (is_shortest && std::fabs(to.point.y - from.point.y) > visible_jump && depth >= least_depth_of_jump)
      points_.push_back(gap);
    if (is_shortest || ++evaluations_ > max_evaluations) {
      points_.push_back(to.point);
      return;
    }
    const Sample middle = sample(x, probe_({x}));
    if (is_settled(from.point.y, middle.point.y, to.point.y)) {
      points_.push_back(to.point);
      return;
    }
    trace(from, middle, depth + 1);
    trace(middle, to, depth + 1);
  }

private:
  bool is_settled(double first, double middle, double last) const {
    const int undefined = std::isnan(first) + std::isnan(middle) + std::isnan(last);
    if (undefined > 0)
      return undefined == 3;
    const Box frame = figure_.frame();
    if (std::max({first, middle, last}) < frame.top - overhang ||
        std::min({first, middle, last}) > frame.bottom() + overhang)
      return true;
    return std::fabs(middle - (first + last) / 2) < straightness &&
           std::fabs(last - first) < longest_segment * figure_.scale();
  }

  Probe probe_;
  const Figure& figure_;
  std::vector<Point>& points_;
  int evaluations_ = 0;
};

/// Parts the points at gaps, and cuts off what lies above or below the range.
std::vector<Stroke> visible_strokes(std::span<const Point> points, Range rows) {
  std::vector<Stroke> strokes;
  Point previous = gap;
  for (const Point& point : points) {
    const auto crossing = [&](double row) {
      return Point{previous.x + (point.x - previous.x) * (row - previous.y) / (point.y - previous.y), row};
    };
    const bool was_inside = previous.y == rows.clamp(previous.y);
    const bool is_inside = point.y == rows.clamp(point.y);
    if (is_gap(previous) && is_inside) {
      strokes.push_back({point});
    } else if (!is_gap(previous) && !is_gap(point) &&
               (was_inside || rows.clamp(previous.y) != rows.clamp(point.y))) {
      if (!was_inside)
        strokes.push_back({crossing(rows.clamp(previous.y))});
      strokes.back().push_back(is_inside ? point : crossing(rows.clamp(point.y)));
    }
    previous = point;
  }
  return strokes;
}

/// Of the points within one narrow column, only the ends and the extremes show (M4, Jugel et al.).
Stroke thinned(const Stroke& stroke) {
  Stroke kept;
  for (auto first = stroke.begin(); first != stroke.end();) {
    const auto end =
        std::find_if(first, stroke.end(), [&](Point point) { return point.x - first->x >= column_width; });
    const auto [top, bottom] =
        std::minmax_element(first, end, [](Point left, Point right) { return left.y < right.y; });
    for (auto point = first; point != end; ++point)
      if (point == first || point == top || point == bottom || point + 1 == end)
        kept.push_back(*point);
    first = end;
  }
  return kept;
}

} // namespace

std::vector<Stroke> trace_curve(const Survey& survey, const Probe& probe, const Figure& figure,
                                unsigned threads) {
  std::vector<std::vector<Point>> intervals(survey.values.size() - 1);
  bulk::for_each_index(intervals.size(), threads, [&](std::size_t index) {
    Tracer tracer(probe, figure, intervals[index]);
    const Tracer::Sample from = tracer.sample(survey.places[index][0], survey.values[index]);
    if (index == 0)
      intervals[index].push_back(from.point);
    tracer.trace(from, tracer.sample(survey.places[index + 1][0], survey.values[index + 1]));
  });
  std::vector<Point> points;
  for (const std::vector<Point>& interval : intervals)
    points.insert(points.end(), interval.begin(), interval.end());
  std::vector<Stroke> strokes =
      visible_strokes(points, {figure.frame().top - overhang, figure.frame().bottom() + overhang});
  for (Stroke& stroke : strokes)
    stroke = thinned(stroke);
  return strokes;
}

} // namespace flx::plot
