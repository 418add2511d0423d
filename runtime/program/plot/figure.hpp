#pragma once

#include "runtime/program/plot/draw/canvas.hpp"
#include "runtime/program/plot/options.hpp"
#include "runtime/program/plot/ticks.hpp"

namespace flx::plot {

struct Axis {
  std::string label;
  Range range;
  bool is_whole = false;
};

struct LegendEntry {
  std::string label;
  Colour colour;
};

struct ColourBar {
  Axis axis;
  Colour (*colour_at)(double share);
  std::vector<Tick> ticks; ///< Round ones if this is empty.
};

/// All that stands around the data.
struct Labels {
  std::string title;
  Axis x;
  Axis y;
  std::vector<LegendEntry> legend;
  std::optional<ColourBar> colour_bar;
};

/// Lays out a plot: the frame for the data takes what the labels leave. A picture that is too small for them
/// is bare.
class Figure {
public:
  Figure(Labels labels, const Options& options);

  Box frame() const { return frame_; }
  /// Lines and text grow with the picture. This is 1 at the default size.
  double scale() const { return scale_; }
  double line_width() const { return 2 * scale_; }
  Point to_canvas(double x, double y) const;

  void draw_grid(Canvas& canvas) const;
  void draw_labels(Canvas& canvas) const;

private:
  int pixels(double size) const;
  double text_size() const;
  double widest(const std::vector<Tick>& ticks) const;
  std::vector<Tick> vertical_ticks(const Axis& axis) const;
  std::vector<Tick> horizontal_ticks() const;
  std::vector<Point> legend_offsets() const;
  void lay_out();

  int column_of(double x) const;
  int row_of(double share) const;
  void draw_outline(Canvas& canvas, Box box) const;
  void draw_axes(Canvas& canvas) const;
  void draw_legend(Canvas& canvas) const;
  void draw_colour_bar(Canvas& canvas, const ColourBar& bar) const;

  Labels labels_;
  Box whole_;
  double scale_;
  int rule_; ///< The width of the outline, ticks and grid.
  bool is_bare_;
  Box frame_;
  int legend_top_ = 0;
  std::vector<Tick> x_ticks_;
  std::vector<Tick> y_ticks_;
};

} // namespace flx::plot
