#pragma once

#include <algorithm>
#include <cmath>

namespace flx::plot {

struct Range {
  double low = 0;
  double high = 1;

  double size() const { return high - low; }
  double at(double share) const { return low + share * size(); }
  double share_of(double value) const { return (value - low) / size(); }
  double clamp(double value) const { return std::clamp(value, low, high); }
  Range joined(Range other) const { return {std::min(low, other.low), std::max(high, other.high)}; }

  /// Whether doubles can tell the pixels of an axis apart, and none of its arithmetic overflows.
  bool is_drawable() const {
    const double magnitude = std::max(std::fabs(low), std::fabs(high));
    return magnitude <= largest && size() > magnitude * 1e-13 && size() > 1 / largest;
  }

  static constexpr double largest = 1e300;
};

} // namespace flx::plot
