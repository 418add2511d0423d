#include "runtime/program/bulk/shortest.hpp"
#include "runtime/program/bulk/threads.hpp"
#include "runtime/program/plot/colours.hpp"
#include "runtime/program/plot/pictures.hpp"
#include "runtime/program/plot/trace.hpp"

namespace flx::plot {
namespace {

using namespace bulk;

constexpr std::size_t max_curves = 40;
constexpr std::size_t samples_a_pixel = 2;
constexpr std::size_t least_samples = 512;
constexpr double max_dots = 200'000;
constexpr double headroom = 0.05;
constexpr Range default_whole_range{0, 20};

struct Curve {
  std::string label;
  const Subject* subject;
  std::size_t output;
  bool is_imaginary_part = false;
  Survey survey;

  bool is_dotted() const {
    return !subject->variables.empty() && subject->variables[0].element == Element::Integer;
  }
  Probe probe() const { return {*subject, output}; }
};

std::vector<Curve> curves_of(std::span<const Subject> subjects) {
  std::vector<Curve> curves;
  for (const Subject& subject : subjects) {
    for (const Quantity& value : subject.values) {
      curves.push_back({value.is_complex ? "Re " + value.name : value.name, &subject, value.output});
      if (value.is_complex)
        curves.push_back({"Im " + value.name, &subject, value.output + 1, true});
    }
  }
  if (curves.size() > max_curves)
    throw UsageError("that makes " + counted(curves.size(), "curve") + ", and a plot takes " +
                     std::to_string(max_curves) + "; name the ones to draw, such as " +
                     subjects[0].values[0].name);
  return curves;
}

std::vector<Place> whole_places(Range range) {
  const double first = std::ceil(range.low);
  const double count = std::floor(range.high) - first + 1;
  const double step = std::ceil(count / max_dots);
  std::vector<Place> places;
  for (int index = 0; index * step < count; ++index)
    places.push_back({first + index * step});
  return places;
}

void survey_curve(Curve& curve, Range range, const Options& options) {
  Survey& survey = curve.survey = {};
  if (curve.is_dotted()) {
    survey.places = whole_places(range);
  } else {
    const std::size_t intervals = std::max(samples_a_pixel * options.width, least_samples);
    survey.domain = {range};
    survey.spacing = {range.size() / static_cast<double>(intervals)};
    for (std::size_t index = 0; index <= intervals; ++index)
      survey.places.push_back(
          {range.clamp(range.at(static_cast<double>(index) / static_cast<double>(intervals)))});
  }
  survey.values.resize(survey.places.size());
  for_each_index(survey.places.size(), options.threads,
                 [&](std::size_t index) { survey.values[index] = curve.probe()(survey.places[index]); });
}

/// The part of the range, between whole numbers, in which some curve is defined.
std::optional<Range> defined_part(const std::vector<Curve>& curves) {
  std::optional<Range> part;
  for (const Curve& curve : curves) {
    for (std::size_t index = 0; index < curve.survey.values.size(); ++index) {
      const Range around{std::floor(curve.survey.places[index][0]), std::ceil(curve.survey.places[index][0])};
      if (std::isfinite(curve.survey.values[index]))
        part = part.value_or(around).joined(around);
    }
  }
  return part;
}

/// A complex result that is real throughout is one curve.
void drop_zero_imaginary_parts(std::vector<Curve>& curves) {
  for (std::size_t index = curves.size(); index-- > 0;) {
    const std::vector<double>& values = curves[index].survey.values;
    if (!curves[index].is_imaginary_part ||
        std::any_of(values.begin(), values.end(), [](double value) { return std::fabs(value) > 0; }))
      continue;
    curves[index - 1].label.erase(0, sizeof "Re " - 1);
    curves.erase(curves.begin() + static_cast<std::ptrdiff_t>(index));
  }
}

Range vertical_range(const std::vector<Curve>& curves) {
  std::optional<Range> all;
  for (const Curve& curve : curves)
    if (const std::optional<Range> range = value_range(curve.survey, curve.probe()))
      all = all.value_or(*range).joined(*range);
  const Range range = made_drawable(all.value_or(Range{}));
  return {range.at(-headroom), range.at(1 + headroom)};
}

std::vector<std::string> variable_names(std::span<const Subject> subjects) {
  std::vector<std::string> names;
  for (const Subject& subject : subjects)
    for (const Variable& variable : subject.variables)
      if (std::find(names.begin(), names.end(), variable.name) == names.end())
        names.push_back(variable.name);
  if (names.empty())
    throw UsageError(quoted(subjects[0].name) + " has no parameter left to draw it against");
  return names;
}

std::vector<std::optional<Range>> given_ranges(std::span<const Subject> subjects, const Options& options) {
  std::vector<std::string> axes[] = {variable_names(subjects), {"value", "y"}};
  for (const Subject& subject : subjects) {
    axes[1].push_back(subject.name);
    if (!subject.variables.empty())
      axes[0].push_back(subject.variables[0].parameter);
  }
  axes[0].emplace_back("x");
  return ranges_for(axes, options);
}

/// Surveys the curves over the given range, or else over the part of the default one that they are defined
/// in.
Range survey_curves(std::vector<Curve>& curves, std::optional<Range> given, const Options& options) {
  const bool has_dots =
      std::any_of(curves.begin(), curves.end(), [](const Curve& curve) { return curve.is_dotted(); });
  const Range range = given.value_or(has_dots ? default_whole_range : default_range);
  for (Curve& curve : curves)
    survey_curve(curve, range, options);
  const std::optional<Range> defined = defined_part(curves);
  if (!defined)
    throw std::runtime_error("nothing to draw: " + quoted(curves[0].subject->name) + " has no value from " +
                             shortest(range.low) + " to " + shortest(range.high) +
                             "; --range FROM:TO looks elsewhere");
  return given || defined->size() == range.size() || defined->size() == 0
             ? range
             : survey_curves(curves, defined, options);
}

void draw_curve(const Curve& curve, Colour colour, const Figure& figure, const Options& options,
                Canvas& canvas) {
  const Box frame = figure.frame();
  if (!curve.is_dotted()) {
    canvas.draw_strokes(trace_curve(curve.survey, curve.probe(), figure, options.threads),
                        figure.line_width(), colour, frame);
    return;
  }
  std::vector<Stroke> dots;
  for (std::size_t index = 0; index < curve.survey.values.size(); ++index)
    if (const Point dot = figure.to_canvas(curve.survey.places[index][0], curve.survey.values[index]);
        dot.y >= frame.top && dot.y <= frame.bottom())
      dots.push_back({dot});
  const double width = std::clamp(frame.width / (static_cast<double>(dots.size()) + 1), figure.line_width(),
                                  3.5 * figure.line_width());
  const int room = static_cast<int>(width);
  canvas.draw_strokes(dots, width, colour,
                      {frame.left - room, frame.top - room, frame.width + 2 * room, frame.height + 2 * room});
}

} // namespace

void draw_curves(std::span<const Subject> subjects, const Options& options, Canvas& canvas) {
  const std::vector<std::optional<Range>> given = given_ranges(subjects, options);
  std::vector<Curve> curves = curves_of(subjects);
  Labels labels{.title = title_of(subjects, options)};
  labels.x.range = survey_curves(curves, given[0], options);
  labels.x.is_whole =
      std::all_of(curves.begin(), curves.end(), [](const Curve& curve) { return curve.is_dotted(); });
  for (const std::string& name : variable_names(subjects))
    labels.x.label += (labels.x.label.empty() ? "" : ", ") + name;
  drop_zero_imaginary_parts(curves);
  labels.y = {curves.size() == 1 ? curves[0].label : "", given[1] ? *given[1] : vertical_range(curves)};
  for (std::size_t index = 0; curves.size() > 1 && index < curves.size(); ++index)
    labels.legend.push_back({curves[index].label, curve_colour(index)});

  const Figure figure(std::move(labels), options);
  figure.draw_grid(canvas);
  for (std::size_t index = 0; index < curves.size(); ++index)
    draw_curve(curves[index], curve_colour(index), figure, options, canvas);
  figure.draw_labels(canvas);
}

} // namespace flx::plot
