#include "runtime/io/encoding.hpp"
#include "runtime/program/bulk/shortest.hpp"
#include "runtime/program/plot/draw/canvas.hpp"
#include "runtime/program/plot/draw/png.hpp"

#include <cmath>
#include <cstdio>

namespace flx::plot {
namespace {

std::string number(double value) { return bulk::shortest(std::round(value * 100) / 100 + 0.0); }

std::string attribute(const std::string& name, const std::string& value) {
  return " " + name + "=\"" + value + "\"";
}

std::string position_and_size(Box box) {
  return attribute("x", number(box.left)) + attribute("y", number(box.top)) +
         attribute("width", number(box.width)) + attribute("height", number(box.height));
}

std::string view_box(Box box) {
  return attribute("viewBox", number(box.left) + " " + number(box.top) + " " + number(box.width) + " " +
                                  number(box.height));
}

std::string hex(Colour colour) {
  char text[sizeof "#rrggbb"];
  std::snprintf(text, sizeof text, "#%02x%02x%02x", colour.red, colour.green, colour.blue);
  return text;
}

std::string escaped(std::string_view text) {
  std::string xml;
  while (!text.empty()) {
    const char32_t character = take_code_point(text);
    if (character == '<' || character == '>' || character == '&')
      xml += character == '<' ? "&lt;" : character == '>' ? "&gt;" : "&amp;";
    else
      append_code_point(character < ' ' || character == 0xFFFE || character == 0xFFFF ? ' ' : character, xml);
  }
  return xml;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    std::uint32_t bits = 0;
    for (std::size_t index = 0; index < group.size(); ++index)
      bits |= static_cast<unsigned char>(group[index]) << (16 - 8 * index);
    for (std::size_t index = 0; index < 4; ++index)
      text += index <= group.size() ? alphabet[bits >> (18 - 6 * index) & 63] : '=';
  }
  return text;
}

std::string path_data(const Stroke& stroke) {
  std::string data;
  for (const Point& point : stroke)
    data += (data.empty() ? "M" : "L") + number(point.x) + " " + number(point.y);
  return stroke.size() == 1 ? data + "h0" : data;
}

class SvgCanvas final : public Canvas {
public:
  SvgCanvas(int width, int height, unsigned threads) : threads_(threads) {
    const Box all{0, 0, width, height};
    text_ = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg" +
            attribute("xmlns", "http://www.w3.org/2000/svg") +
            attribute("xmlns:xlink", "http://www.w3.org/1999/xlink") + attribute("width", number(width)) +
            attribute("height", number(height)) + view_box(all) +
            attribute("font-family", "DejaVu Sans, Verdana, sans-serif") + ">\n";
    fill(all, white);
  }

  void fill(Box box, Colour colour) override {
    text_ += "<rect" + position_and_size(box) + attribute("fill", hex(colour)) + "/>\n";
  }

  void draw_strokes(std::span<const Stroke> strokes, double width, Colour colour, Box clip) override {
    const std::string clip_name = "clip" + std::to_string(++clips_);
    text_ += "<clipPath" + attribute("id", clip_name) + "><rect" + position_and_size(clip) +
             "/></clipPath>\n<g" + attribute("clip-path", "url(#" + clip_name + ")") +
             attribute("fill", "none") + attribute("stroke", hex(colour)) +
             attribute("stroke-width", number(width)) + attribute("stroke-linecap", "round") +
             attribute("stroke-linejoin", "round") + ">\n";
    for (const Stroke& stroke : strokes)
      text_ += "<path" + attribute("d", path_data(stroke)) + "/>\n";
    text_ += "</g>\n";
  }

  void draw_text(std::string_view text, Point at, const TextStyle& style) override {
    text_ += "<text" + attribute("x", number(at.x)) + attribute("y", number(at.y)) +
             attribute("font-size", number(style.size)) + attribute("fill", hex(style.colour));
    if (style.align != Align::Start)
      text_ += attribute("text-anchor", style.align == Align::Middle ? "middle" : "end");
    if (!style.is_upright)
      text_ += attribute("transform", "rotate(-90 " + number(at.x) + " " + number(at.y) + ")");
    text_ += ">" + escaped(text) + "</text>\n";
  }

  void draw_image(Image image, int left, int top) override {
    text_ += "<image" + position_and_size({left, top, image.width, image.height}) +
             attribute("xlink:href", "data:image/png;base64," + base64(encode_png(image, threads_))) + "/>\n";
  }

  std::string finish() override { return text_ + "</svg>\n"; }

private:
  unsigned threads_;
  int clips_ = 0;
  std::string text_;
};

} // namespace

std::unique_ptr<Canvas> make_svg_canvas(int width, int height, unsigned threads) {
  return std::make_unique<SvgCanvas>(width, height, threads);
}

} // namespace flx::plot
