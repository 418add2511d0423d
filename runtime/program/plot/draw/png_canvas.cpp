#include "runtime/program/plot/draw/canvas.hpp"
#include "runtime/program/plot/draw/font.hpp"
#include "runtime/program/plot/draw/png.hpp"

#include <algorithm>
#include <cmath>

namespace flx::plot {
namespace {

double distance_to_segment(Point point, Point from, Point to) {
  const Point along{to.x - from.x, to.y - from.y};
  const Point offset{point.x - from.x, point.y - from.y};
  const double length_squared = along.x * along.x + along.y * along.y;
  const double share = length_squared == 0
                           ? 0
                           : std::clamp((offset.x * along.x + offset.y * along.y) / length_squared, 0.0, 1.0);
  const Point gap{offset.x - share * along.x, offset.y - share * along.y};
  return std::sqrt(gap.x * gap.x + gap.y * gap.y);
}

/// How much of each pixel of a box some strokes cover. Where they overlap the most counts, so joints are no
/// darker than the rest.
class Coverage {
public:
  explicit Coverage(Box box) : box_(box), values_(static_cast<std::size_t>(box.width) * box.height) {}

  void add_segment(Point from, Point to, double width) {
    const double reach = width / 2 + 0.5;
    const auto [left, right] = pixels_between(from.x, to.x, reach, box_.left, box_.right());
    const auto [top, bottom] = pixels_between(from.y, to.y, reach, box_.top, box_.bottom());
    for (int y = top; y < bottom; ++y) {
      for (int x = left; x < right; ++x) {
        const double share = std::clamp(reach - distance_to_segment({x + 0.5, y + 0.5}, from, to), 0.0, 1.0);
        at(x, y) = std::max(at(x, y), static_cast<std::uint8_t>(share * 255));
      }
    }
  }

  std::uint8_t& at(int x, int y) {
    return values_[static_cast<std::size_t>(y - box_.top) * box_.width + (x - box_.left)];
  }

private:
  static std::pair<int, int> pixels_between(double one, double other, double reach, double low, double high) {
    return {static_cast<int>(std::clamp(std::min(one, other) - reach, low, high)),
            static_cast<int>(std::clamp(std::max(one, other) + reach + 1, low, high))};
  }

  Box box_;
  std::vector<std::uint8_t> values_;
};

class PngCanvas final : public Canvas {
public:
  PngCanvas(int width, int height, unsigned threads) : width_(width), height_(height), threads_(threads) {}

  void fill(Box box, Colour colour) override {
    for (int y = box.top; y < box.bottom(); ++y)
      for (int x = box.left; x < box.right(); ++x)
        blend(x, y, colour, 1);
  }

  void draw_strokes(std::span<const Stroke> strokes, double width, Colour colour, Box clip) override {
    Coverage coverage(clip);
    for (const Stroke& stroke : strokes)
      for (std::size_t index = 0; index < stroke.size(); ++index)
        coverage.add_segment(stroke[index - (index > 0)], stroke[index], width);
    for (int y = clip.top; y < clip.bottom(); ++y)
      for (int x = clip.left; x < clip.right(); ++x)
        if (coverage.at(x, y) > 0)
          blend(x, y, colour, coverage.at(x, y) / 255.0F);
  }

  void draw_text(std::string_view text, Point at, const TextStyle& style) override {
    const double share_before = style.align == Align::Start ? 0 : style.align == Align::Middle ? 0.5 : 1;
    const auto left = static_cast<int>(std::lround(at.x));
    const auto top = static_cast<int>(std::lround(at.y));
    const double start = (style.is_upright ? at.x - left : 0) - share_before * text_width(text, style.size);
    rasterize_text(text, style.size, start, [&](int x, int y, float coverage) {
      blend(left + (style.is_upright ? x : y), top + (style.is_upright ? y : -x - 1), style.colour, coverage);
    });
  }

  void draw_image(Image image, int left, int top) override {
    if (image.width == width_ && image.height == height_) {
      image_ = std::move(image);
      return;
    }
    for (int y = 0; y < image.height; ++y)
      std::copy_n(image.row(y), image.width, picture().row(top + y) + left);
  }

  std::string finish() override { return encode_png(picture(), threads_); }

private:
  /// Made on first use, as an image that fills the canvas takes its place.
  Image& picture() {
    if (image_.pixels.empty()) {
      image_ = Image(width_, height_);
      std::fill(image_.pixels.begin(), image_.pixels.end(), white);
    }
    return image_;
  }

  void blend(int x, int y, Colour colour, float share) {
    if (x < 0 || y < 0 || x >= width_ || y >= height_)
      return;
    Colour& pixel = picture().row(y)[x];
    pixel = mix(pixel, colour, share);
  }

  int width_;
  int height_;
  unsigned threads_;
  Image image_{0, 0};
};

} // namespace

std::unique_ptr<Canvas> make_png_canvas(int width, int height, unsigned threads) {
  return std::make_unique<PngCanvas>(width, height, threads);
}

} // namespace flx::plot
