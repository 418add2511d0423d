#include "runtime/program/plot/figure.hpp"

#include "runtime/program/plot/draw/font.hpp"

namespace flx::plot {
namespace {

// In pixels at the default size.
constexpr double label_size = 14;
constexpr double title_size = 17;
constexpr double margin = 12;
constexpr double line_height = 22;
constexpr double tick_length = 5;
constexpr double gap = 5;
constexpr double row_pitch = 55;
constexpr double column_pitch = 75;
constexpr double legend_line = 24;
constexpr double bar_width = 16;
constexpr double bar_gap = 18;
constexpr int smallest_frame = 40;

/// Of the text's size: how far a baseline lies below the middle of the digits.
constexpr double half_digit_height = 0.36;

constexpr Colour outline_colour = Colour::from_hex(0x555555);
constexpr Colour grid_colour = Colour::from_hex(0xE8E8E8);
constexpr Colour zero_colour = Colour::from_hex(0xB0B0B0);

} // namespace

Figure::Figure(Labels labels, const Options& options)
    : labels_(std::move(labels)), whole_{0, 0, options.width, options.height},
      scale_(std::max(
          0.8, std::min(1.0 * options.width / Options{}.width, 1.0 * options.height / Options{}.height))),
      rule_(std::max(1, static_cast<int>(scale_))), is_bare_(options.is_bare) {
  if (!is_bare_)
    lay_out();
  is_bare_ = is_bare_ || frame_.width < smallest_frame || frame_.height < smallest_frame;
  if (is_bare_)
    frame_ = whole_;
}

int Figure::pixels(double size) const { return static_cast<int>(std::lround(size * scale_)); }
double Figure::text_size() const { return label_size * scale_; }

double Figure::widest(const std::vector<Tick>& ticks) const {
  double width = 0;
  for (const Tick& tick : ticks)
    width = std::max(width, text_width(tick.label, text_size()));
  return width;
}

std::vector<Tick> Figure::vertical_ticks(const Axis& axis) const {
  return round_ticks(axis.range, std::max(3.0, frame_.height / (row_pitch * scale_)), axis.is_whole);
}

std::vector<Tick> Figure::horizontal_ticks() const {
  const Axis& axis = labels_.x;
  const std::vector<Tick> usual =
      round_ticks(axis.range, std::max(3.0, frame_.width / (column_pitch * scale_)), axis.is_whole);
  const double room = frame_.width / (widest(usual) + text_size());
  return room >= static_cast<double>(usual.size()) ? usual : round_ticks(axis.range, room, axis.is_whole);
}

/// From the legend's top left corner. Entries flow like words.
std::vector<Point> Figure::legend_offsets() const {
  std::vector<Point> offsets;
  Point next;
  for (const LegendEntry& entry : labels_.legend) {
    const double width = pixels(legend_line + gap) + text_width(entry.label, text_size());
    if (next.x > 0 && next.x + width > frame_.width)
      next = {0, next.y + pixels(line_height)};
    offsets.push_back(next);
    next.x += width + pixels(legend_line);
  }
  return offsets;
}

/// The frame's height decides the vertical ticks, their labels its width, and that how many lines the legend
/// takes from its height. The second round settles it.
void Figure::lay_out() {
  legend_top_ = pixels(margin + (labels_.title.empty() ? 0 : line_height + gap));
  const int bottom = whole_.height - pixels(tick_length + 2 * line_height + margin - gap);
  int legend_height = 0;
  for (int round = 0; round < 2; ++round) {
    frame_.top = legend_top_ + legend_height + pixels(gap);
    frame_.height = bottom - frame_.top;
    y_ticks_ = vertical_ticks(labels_.y);
    frame_.left = pixels(margin + (labels_.y.label.empty() ? 0 : line_height) + gap + tick_length) +
                  static_cast<int>(widest(y_ticks_));
    int right_margin = std::max(pixels(2 * margin), pixels(gap) + static_cast<int>(widest(x_ticks_) / 2));
    if (labels_.colour_bar) {
      const ColourBar& bar = *labels_.colour_bar;
      right_margin = pixels(bar_gap + bar_width + tick_length + gap + line_height + margin) +
                     static_cast<int>(widest(bar.ticks.empty() ? vertical_ticks(bar.axis) : bar.ticks));
    }
    frame_.width = whole_.width - right_margin - frame_.left;
    x_ticks_ = horizontal_ticks();
    if (!labels_.legend.empty())
      legend_height = static_cast<int>(legend_offsets().back().y) + pixels(line_height);
  }
}

Point Figure::to_canvas(double x, double y) const {
  return {frame_.left + labels_.x.range.share_of(x) * frame_.width,
          frame_.bottom() - labels_.y.range.share_of(y) * frame_.height};
}

int Figure::column_of(double x) const {
  return static_cast<int>(
      std::lround(frame_.left + labels_.x.range.share_of(x) * (frame_.width + rule_) - rule_));
}

int Figure::row_of(double share) const {
  return static_cast<int>(std::lround(frame_.bottom() - share * (frame_.height + rule_)));
}

void Figure::draw_grid(Canvas& canvas) const {
  if (is_bare_)
    return;
  for (const bool is_zero : {false, true}) {
    const Colour colour = is_zero ? zero_colour : grid_colour;
    for (const Tick& tick : x_ticks_)
      if ((tick.value == 0) == is_zero)
        canvas.fill({column_of(tick.value), frame_.top, rule_, frame_.height}, colour);
    for (const Tick& tick : y_ticks_)
      if ((tick.value == 0) == is_zero)
        canvas.fill({frame_.left, row_of(labels_.y.range.share_of(tick.value)), frame_.width, rule_}, colour);
  }
}

void Figure::draw_labels(Canvas& canvas) const {
  if (is_bare_)
    return;
  draw_axes(canvas);
  draw_legend(canvas);
  if (labels_.colour_bar)
    draw_colour_bar(canvas, *labels_.colour_bar);
  if (labels_.title.empty())
    return;
  const double shrinking = std::min(1.0, frame_.width / text_width(labels_.title, title_size * scale_));
  canvas.draw_text(labels_.title, {frame_.left + frame_.width / 2.0, (margin + title_size) * scale_},
                   {title_size * scale_ * shrinking, Align::Middle});
}

void Figure::draw_outline(Canvas& canvas, Box box) const {
  for (const int top : {box.top - rule_, box.bottom()})
    canvas.fill({box.left - rule_, top, box.width + 2 * rule_, rule_}, outline_colour);
  for (const int left : {box.left - rule_, box.right()})
    canvas.fill({left, box.top, rule_, box.height}, outline_colour);
}

void Figure::draw_axes(Canvas& canvas) const {
  draw_outline(canvas, frame_);
  const int tick = pixels(tick_length);
  const double baseline = frame_.bottom() + tick + (line_height - gap) * scale_;
  for (const auto& [value, label] : x_ticks_) {
    canvas.fill({column_of(value), frame_.bottom(), rule_, tick}, outline_colour);
    canvas.draw_text(label, {column_of(value) + rule_ / 2.0, baseline}, {text_size(), Align::Middle});
  }
  for (const auto& [value, label] : y_ticks_) {
    const int row = row_of(labels_.y.range.share_of(value));
    canvas.fill({frame_.left - tick, row, tick, rule_}, outline_colour);
    canvas.draw_text(label, {frame_.left - tick - gap * scale_, row + half_digit_height * text_size()},
                     {text_size(), Align::End});
  }
  canvas.draw_text(labels_.x.label, {frame_.left + frame_.width / 2.0, baseline + line_height * scale_},
                   {text_size(), Align::Middle});
  if (!labels_.y.label.empty())
    canvas.draw_text(labels_.y.label, {margin * scale_ + text_size() * 0.8, frame_.top + frame_.height / 2.0},
                     {text_size(), Align::Middle, false});
}

void Figure::draw_legend(Canvas& canvas) const {
  const std::vector<Point> offsets = legend_offsets();
  for (std::size_t index = 0; index < offsets.size(); ++index) {
    const int left = frame_.left + static_cast<int>(offsets[index].x);
    const int middle = legend_top_ + static_cast<int>(offsets[index].y) + pixels(line_height / 2 - 2);
    const int thickness = pixels(3);
    canvas.fill({left, middle - thickness / 2, pixels(legend_line), thickness}, labels_.legend[index].colour);
    canvas.draw_text(labels_.legend[index].label,
                     {left + (legend_line + gap) * scale_, middle + half_digit_height * text_size()},
                     {text_size()});
  }
}

void Figure::draw_colour_bar(Canvas& canvas, const ColourBar& bar) const {
  const Box box{frame_.right() + pixels(bar_gap), frame_.top, pixels(bar_width), frame_.height};
  Image image(box.width, box.height);
  for (int y = 0; y < box.height; ++y)
    std::fill_n(image.row(y), box.width, bar.colour_at(1 - (y + 0.5) / box.height));
  canvas.draw_image(std::move(image), box.left, box.top);
  draw_outline(canvas, box);
  const int tick = pixels(tick_length);
  for (const auto& [value, label] : bar.ticks.empty() ? vertical_ticks(bar.axis) : bar.ticks) {
    const int row = row_of(bar.axis.range.share_of(value));
    canvas.fill({box.right(), row, tick, rule_}, outline_colour);
    canvas.draw_text(label, {box.right() + tick + gap * scale_, row + half_digit_height * text_size()},
                     {text_size()});
  }
  canvas.draw_text(bar.axis.label,
                   {whole_.width - margin * scale_ - text_size() * 0.2, box.top + box.height / 2.0},
                   {text_size(), Align::Middle, false});
}

} // namespace flx::plot
