#pragma once

#include "runtime/program/plot/draw/canvas.hpp"
#include "runtime/program/plot/range.hpp"

namespace flx::plot {

constexpr Colour undefined_colour = Colour::from_hex(0xD9D9D9);

Colour curve_colour(std::size_t index);

/// From dark violet at 0 to yellow at 1. NaN is `undefined_colour`.
Colour heat_colour(double share);

/// The colours of values within a range. Those beyond it take the colour of its end.
void paint_heat(std::span<const double> values, Range range, Colour* pixels);

/// Round the circle of arguments, from -π at 0 to π at 1: red for a positive number, cyan for a negative one.
Colour argument_colour(double share);

/// The argument's colour, darker towards 0 and lighter towards infinity, with a band for each doubling.
Colour complex_colour(double real, double imaginary);

} // namespace flx::plot
