#pragma once

#include "runtime/program/plot/range.hpp"

#include <string>
#include <vector>

namespace flx::plot {

struct Tick {
  double value;
  std::string label;
};

/// At most about `most` round values within a drawable range: multiples of 1, 2 or 5 times a power of ten.
std::vector<Tick> round_ticks(Range range, double most, bool are_whole = false);

} // namespace flx::plot
