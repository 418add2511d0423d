#include "runtime/program/plot/colours.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace flx::plot {
namespace {

constexpr std::size_t shades = 1024;

/// Evenly spaced stops, with straight lines between them.
template <std::size_t count>
constexpr std::array<Colour, shades + 1> gradient(const std::uint32_t (&stops)[count]) {
  std::array<Colour, shades + 1> colours{};
  for (std::size_t index = 0; index <= shades; ++index) {
    const std::size_t stop = std::min(index * (count - 1) / shades, count - 2);
    const float share = static_cast<float>(index * (count - 1) - stop * shades) / shades;
    colours[index] = mix(Colour::from_hex(stops[stop]), Colour::from_hex(stops[stop + 1]), share);
  }
  return colours;
}

/// Stops of viridis (van der Walt and Smith, CC0), whose lightness rises evenly.
constexpr auto heat_colours =
    gradient({0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725});

constexpr auto argument_colours =
    gradient({0x1FC2C9, 0x2B96E6, 0x4F6BED, 0x8C55E0, 0xC549C2, 0xE64288, 0xF04444, 0xF5822D, 0xEDBE2B,
              0xB9CF34, 0x62C54D, 0x2CC48D, 0x1FC2C9});

Colour shade_at(const std::array<Colour, shades + 1>& colours, double share) {
  return colours[static_cast<int>(std::clamp(share, 0.0, 1.0) * shades)];
}

// A picture needs three digits of these two, and the exact ones would cost as much as many a plotted
// function.

/// In turns, from -1/2 to 1/2.
double rough_argument(double real, double imaginary, double ratio) {
  const double octant = ratio * (0.125 + (1 - ratio) * (0.0389 + 0.0106 * ratio));
  const double quadrant = std::fabs(imaginary) > std::fabs(real) ? 0.25 - octant : octant;
  return std::copysign(real < 0 ? 0.5 - quadrant : quadrant, imaginary);
}

double rough_log2(double value) {
  const auto bits = std::bit_cast<std::int64_t>(value);
  const double fraction = static_cast<double>(bits & ((std::int64_t{1} << 52) - 1)) * 0x1p-52;
  return static_cast<double>((bits >> 52) - 1023) + fraction +
         fraction * (1 - fraction) * (0.4228 - 0.1587 * fraction);
}

} // namespace

Colour curve_colour(std::size_t index) {
  // The first six are Okabe and Ito's, which colour-blind readers can tell apart.
  constexpr std::uint32_t palette[] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00,
                                       0x56B4E9, 0x333333, 0x7B4FC9, 0x8C6D31, 0x999999};
  return Colour::from_hex(palette[index % std::size(palette)]);
}

Colour heat_colour(double share) {
  return std::isnan(share) ? undefined_colour : shade_at(heat_colours, share);
}

void paint_heat(std::span<const double> values, Range range, Colour* pixels) {
  const double scale = 1 / range.size();
  for (const double value : values)
    *pixels++ = heat_colour((value - range.low) * scale);
}

Colour argument_colour(double share) { return shade_at(argument_colours, share); }

Colour complex_colour(double real, double imaginary) {
  /// At this many doublings from 1, a colour is halfway to its lightest or darkest.
  constexpr double half_fade = 7;
  constexpr double band_depth = 0.16;
  constexpr double below_any_log = 2048;
  if (std::isinf(real) || std::isinf(imaginary))
    return white;
  if (std::isnan(real) || std::isnan(imaginary))
    return undefined_colour;
  const double larger = std::max(std::fabs(real), std::fabs(imaginary));
  if (larger == 0)
    return {};
  const double ratio = std::min(std::fabs(real), std::fabs(imaginary)) / larger;
  const double doublings = rough_log2(larger) + rough_log2(1 + ratio * ratio) / 2;
  const double band = doublings + below_any_log - static_cast<int>(doublings + below_any_log);
  const double fade = doublings * doublings / (doublings * doublings + half_fade * half_fade);
  const Colour banded = mix(argument_colour(0.5 + rough_argument(real, imaginary, ratio)), {},
                            static_cast<float>(band_depth * (1 - band)));
  return mix(banded, doublings > 0 ? white : Colour{}, static_cast<float>(0.85 * fade));
}

} // namespace flx::plot
