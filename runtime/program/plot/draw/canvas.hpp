#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace flx::plot {

struct Colour {
  std::uint8_t red = 0;
  std::uint8_t green = 0;
  std::uint8_t blue = 0;

  static constexpr Colour from_hex(std::uint32_t hex) {
    return {static_cast<std::uint8_t>(hex >> 16), static_cast<std::uint8_t>(hex >> 8),
            static_cast<std::uint8_t>(hex)};
  }
};

/// `share` is how much of `to` there is, from 0 to 1.
constexpr Colour mix(Colour from, Colour to, float share) {
  const auto channel = [&](int start, int end) {
    return static_cast<std::uint8_t>(start + 0.5F + (end - start) * share);
  };
  return {channel(from.red, to.red), channel(from.green, to.green), channel(from.blue, to.blue)};
}

constexpr Colour white = Colour::from_hex(0xFFFFFF);

/// On a canvas, in pixels from the top left corner.
struct Point {
  double x = 0;
  double y = 0;
};

struct Box {
  int left = 0;
  int top = 0;
  int width = 0;
  int height = 0;

  int right() const { return left + width; }
  int bottom() const { return top + height; }
};

/// Connected points. A single one is a dot.
using Stroke = std::vector<Point>;

struct Image {
  Image(int image_width, int image_height)
      : width(image_width), height(image_height), pixels(static_cast<std::size_t>(width) * height) {}

  Colour* row(int y) { return &pixels[static_cast<std::size_t>(y) * width]; }

  int width;
  int height;
  std::vector<Colour> pixels;
};

enum class Align { Start, Middle, End };

struct TextStyle {
  double size = 0;
  Align align = Align::Start;
  bool is_upright = true; ///< Otherwise it reads upwards.
  Colour colour = Colour::from_hex(0x262626);
};

/// A picture being drawn, on white.
class Canvas {
public:
  virtual ~Canvas() = default;

  virtual void fill(Box box, Colour colour) = 0;
  /// With round ends and joints. Nothing shows outside `clip`.
  virtual void draw_strokes(std::span<const Stroke> strokes, double width, Colour colour, Box clip) = 0;
  /// `at` lies on the baseline.
  virtual void draw_text(std::string_view text, Point at, const TextStyle& style) = 0;
  virtual void draw_image(Image image, int left, int top) = 0;
  /// The file's contents.
  virtual std::string finish() = 0;
};

std::unique_ptr<Canvas> make_png_canvas(int width, int height, unsigned threads);
std::unique_ptr<Canvas> make_svg_canvas(int width, int height, unsigned threads);

} // namespace flx::plot
