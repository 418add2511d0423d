#include "runtime/program/plot/draw/font.hpp"

#include "runtime/io/encoding.hpp"

#include <cmath>
#include <vector>

#define STB_TRUETYPE_IMPLEMENTATION
#define STBTT_STATIC
#include <stb_truetype.h>

namespace flx::plot {
namespace {

constexpr unsigned char font_file[] = {
#include "plot_font.inc"
};

class Font {
public:
  explicit Font(double size) {
    stbtt_InitFont(&info_, font_file, 0);
    scale_ = stbtt_ScaleForMappingEmToPixels(&info_, static_cast<float>(size));
  }

  int take_glyph(std::string_view& text) const {
    return stbtt_FindGlyphIndex(&info_, static_cast<int>(take_code_point(text)));
  }

  double advance(int glyph) const {
    int units = 0;
    stbtt_GetGlyphHMetrics(&info_, glyph, &units, nullptr);
    return units * static_cast<double>(scale_);
  }

  void rasterize(int glyph, double x, FunctionRef<void(int, int, float)> cover) const {
    const auto whole = static_cast<int>(std::floor(x));
    const auto shift = static_cast<float>(x - whole);
    int left = 0, top = 0, right = 0, bottom = 0;
    stbtt_GetGlyphBitmapBoxSubpixel(&info_, glyph, scale_, scale_, shift, 0, &left, &top, &right, &bottom);
    const int width = right - left;
    std::vector<unsigned char> bitmap(static_cast<std::size_t>(width) * (bottom - top));
    stbtt_MakeGlyphBitmapSubpixel(&info_, bitmap.data(), width, bottom - top, width, scale_, scale_, shift, 0,
                                  glyph);
    for (int index = 0; index < static_cast<int>(bitmap.size()); ++index)
      cover(whole + left + index % width, top + index / width, bitmap[index] / 255.0F);
  }

private:
  stbtt_fontinfo info_{};
  float scale_ = 0;
};

} // namespace

double text_width(std::string_view text, double size) {
  const Font font(size);
  double width = 0;
  while (!text.empty())
    width += font.advance(font.take_glyph(text));
  return width;
}

void rasterize_text(std::string_view text, double size, double x, FunctionRef<void(int, int, float)> cover) {
  const Font font(size);
  while (!text.empty()) {
    const int glyph = font.take_glyph(text);
    font.rasterize(glyph, x, cover);
    x += font.advance(glyph);
  }
}

} // namespace flx::plot
