#include "runtime/program/bulk/threads.hpp"
#include "runtime/program/plot/colours.hpp"
#include "runtime/program/plot/figure.hpp"
#include "runtime/program/plot/pictures.hpp"
#include "runtime/program/plot/value_range.hpp"

#include <atomic>
#include <numbers>

namespace flx::plot {
namespace {

using namespace bulk;

constexpr int survey_side = 129;
constexpr Range default_complex_range{-4, 4};

/// Computes the subject along horizontal lines. Each thread needs its own.
class LineSampler {
public:
  LineSampler(const Subject& subject, const std::vector<double>& xs, Simd simd)
      : subject_(subject), kernel_(*subject.native, simd), count_(xs.size()),
        inputs_(kernel_.input_count(), count_), outputs_(kernel_.output_count(), count_) {
    for (std::size_t input = 0; input < subject.inputs.size(); ++input)
      std::fill_n(inputs_[input], count_, subject.inputs[input]);
    for (std::size_t index = 0; index < count_; ++index)
      inputs_[subject.variables[0].input][index] = within_domain(subject.variables[0], xs[index]);
  }

  void compute(double y) {
    std::fill_n(inputs_[subject_.variables[1].input], count_, within_domain(subject_.variables[1], y));
    kernel_.run(inputs_.from(0), outputs_.from(0), count_);
  }

  const double* real_parts() const { return outputs_[subject_.values[0].output]; }
  const double* imaginary_parts() const { return outputs_[subject_.values[0].output + 1]; }

private:
  const Subject& subject_;
  Kernel kernel_;
  std::size_t count_;
  Columns inputs_;
  Columns outputs_;
};

/// The middles of `count` equal parts.
std::vector<double> middles(Range range, int count) {
  std::vector<double> values(count);
  for (int index = 0; index < count; ++index)
    values[index] = range.at((index + 0.5) / count);
  return values;
}

Range colour_range(const Subject& subject, Range x, Range y, const Options& options) {
  std::vector<double> xs(survey_side);
  for (int index = 0; index < survey_side; ++index)
    xs[index] = x.clamp(x.at(index / (survey_side - 1.0)));
  Survey survey{.domain = {x, y}, .spacing = {x.size() / (survey_side - 1), y.size() / (survey_side - 1)}};
  survey.places.resize(xs.size() * xs.size());
  survey.values.resize(survey.places.size());
  for_each_index(survey_side, options.threads, [&](std::size_t row) {
    const double height = y.clamp(y.at(static_cast<double>(row) / (survey_side - 1)));
    LineSampler sampler(subject, xs, options.simd);
    sampler.compute(height);
    for (std::size_t column = 0; column < xs.size(); ++column) {
      survey.places[row * xs.size() + column] = {xs[column], height};
      survey.values[row * xs.size() + column] = sampler.real_parts()[column];
    }
  });
  return made_drawable(value_range(survey, {subject, subject.values[0].output}).value_or(Range{}));
}

/// Turns lines of values into rows of pixels. `colours` is the range of a heat map's colours.
class RowPainter {
public:
  RowPainter(const Subject& subject, const std::vector<double>& xs, std::optional<Range> colours,
             const Options& options)
      : sampler_(subject, xs, options.simd), colours_(colours), count_(xs.size()), samples_(options.samples) {
  }

  /// `ys` are the heights of the row's lines.
  void paint(std::span<const double> ys, Colour* pixels) {
    if (samples_ == 1)
      return paint_line(ys[0], pixels);
    std::vector<Colour> line(count_);
    std::vector<std::array<int, 3>> sums(count_ / samples_);
    for (const double y : ys) {
      paint_line(y, line.data());
      for (std::size_t index = 0; index < count_; ++index) {
        std::array<int, 3>& sum = sums[index / samples_];
        sum = {sum[0] + line[index].red, sum[1] + line[index].green, sum[2] + line[index].blue};
      }
    }
    const auto mean = [&](int sum) { return static_cast<std::uint8_t>(sum / (samples_ * samples_)); };
    for (const auto& [red, green, blue] : sums)
      *pixels++ = {mean(red), mean(green), mean(blue)};
  }

  bool has_seen_value() const { return has_seen_value_; }

private:
  void paint_line(double y, Colour* pixels) {
    sampler_.compute(y);
    const std::span<const double> reals(sampler_.real_parts(), count_);
    has_seen_value_ = has_seen_value_ || std::any_of(reals.begin(), reals.end(),
                                                     [](double value) { return std::isfinite(value); });
    if (colours_)
      paint_heat(reals, *colours_, pixels);
    else
      std::transform(reals.begin(), reals.end(), sampler_.imaginary_parts(), pixels, complex_colour);
  }

  LineSampler sampler_;
  std::optional<Range> colours_;
  std::size_t count_;
  std::size_t samples_;
  bool has_seen_value_ = false;
};

Image paint_map(const Subject& subject, const Labels& labels, Box frame, const Options& options) {
  const std::vector<double> xs = middles(labels.x.range, frame.width * options.samples);
  const std::vector<double> ys =
      middles({labels.y.range.high, labels.y.range.low}, frame.height * options.samples);
  const auto colours =
      subject.values[0].is_complex ? std::nullopt : std::optional(labels.colour_bar->axis.range);
  Image image(frame.width, frame.height);
  std::atomic<int> next_row = 0;
  std::atomic<bool> has_value = false;
  run_on_threads(options.threads, [&] {
    RowPainter painter(subject, xs, colours, options);
    for (int row = next_row++; row < frame.height; row = next_row++)
      painter.paint(std::span(ys).subspan(row * options.samples, options.samples), image.row(row));
    if (painter.has_seen_value())
      has_value = true;
  });
  if (!has_value)
    throw std::runtime_error("nothing to draw: " + quoted(subject.name) +
                             " has no value in this range; --range looks elsewhere");
  return image;
}

std::vector<std::optional<Range>> given_ranges(const Subject& subject, const Options& options) {
  std::vector<std::vector<std::string>> axes = {{subject.variables[0].name}, {subject.variables[1].name}};
  if (subject.has_complex_variable()) {
    axes[0].insert(axes[0].end(), {"re", "x", subject.variables[0].parameter});
    axes[1].insert(axes[1].end(), {"im", "y"});
  }
  if (!subject.values[0].is_complex)
    axes.push_back({"value", subject.name});
  return ranges_for(axes, options);
}

Axis axis_of(const Subject& subject, std::size_t index, Range range) {
  const Variable& variable = subject.variables[index];
  return {subject.has_complex_variable() ? (index == 0 ? "Re " : "Im ") + variable.parameter : variable.name,
          range, variable.element == Element::Integer};
}

ColourBar argument_bar(const std::string& name) {
  constexpr double pi = std::numbers::pi;
  return {{"arg " + name, {-pi, pi}},
          argument_colour,
          {{-pi, "−π"}, {-pi / 2, "−π/2"}, {0, "0"}, {pi / 2, "π/2"}, {pi, "π"}}};
}

Range around_zero(double size) { return made_drawable({-size / 2, size / 2}); }

} // namespace

void draw_map(const Subject& subject, const Options& options, Canvas& canvas) {
  const Quantity& value = subject.values[0];
  if (subject.values.size() > 1)
    throw UsageError("a map shows one value, but " + quoted(subject.name) + " gives " +
                     std::to_string(subject.values.size()) + "; name one of them, such as " + value.name);
  const std::vector<std::optional<Range>> given = given_ranges(subject, options);
  // The complex plane keeps its shapes, unless both ranges are given.
  const bool keeps_shapes = subject.has_complex_variable() && !(given[0] && given[1]);
  const bool has_one_range_for_both = options.ranges.size() == 1 && options.ranges[0].name.empty();
  Labels labels{.title = title_of({&subject, 1}, options)};
  labels.x = axis_of(subject, 0, given[0].value_or(keeps_shapes ? default_complex_range : default_range));
  labels.y = axis_of(subject, 1, given[1].value_or(has_one_range_for_both ? labels.x.range : default_range));
  const auto fit_free_axis = [&](Box frame) {
    if (keeps_shapes && given[1])
      labels.x.range = around_zero(labels.y.range.size() * frame.width / frame.height);
    else if (keeps_shapes)
      labels.y.range = around_zero(labels.x.range.size() * frame.height / frame.width);
  };
  // The frame depends on the labels, and they on the ranges, so those are fitted in steps.
  labels.colour_bar = argument_bar(value.name);
  fit_free_axis(Figure(labels, options).frame());
  if (!value.is_complex)
    labels.colour_bar = {
        {value.name, given[2] ? *given[2] : colour_range(subject, labels.x.range, labels.y.range, options)},
        heat_colour};
  fit_free_axis(Figure(labels, options).frame());

  const Figure figure(labels, options);
  canvas.draw_image(paint_map(subject, labels, figure.frame(), options), figure.frame().left,
                    figure.frame().top);
  figure.draw_labels(canvas);
}

} // namespace flx::plot
