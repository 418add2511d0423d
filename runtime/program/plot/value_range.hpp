#pragma once

#include "runtime/program/plot/subject.hpp"

namespace flx::plot {

/// A function's values at regularly spaced places.
struct Survey {
  std::vector<Range> domain; ///< One range a variable.
  Place spacing{};
  std::vector<Place> places;
  std::vector<double> values;
};

/// The values worth showing: all, with their true extremes, unless the function grows without bound. On that
/// side the range ends a little beyond the bulk of the values. Gives nothing if no value is finite.
std::optional<Range> value_range(const Survey& survey, Probe probe);

/// Widens a range that has no size.
Range made_drawable(Range range);

} // namespace flx::plot
