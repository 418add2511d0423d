#pragma once

#include "runtime/expr/expr.hpp"

namespace flx::integration {

/// `amplitude*sin(angle)` or `amplitude*cos(angle)`. A term that does not oscillate is a cosine of 0.
struct Wave {
  Expr amplitude;
  Expr angle;
  bool is_sine = false;

  /// The same function of another angle, without the amplitude.
  Expr at(const Expr& other_angle) const;
  Expr formula() const { return amplitude * at(angle); }
  /// The wave whose derivative by the angle is this one.
  Wave integrated() const { return {is_sine ? -amplitude : amplitude, angle, !is_sine}; }
};

/// The formula as a sum of unlike waves, with products of sines and cosines of `x` turned into sums.
std::vector<Wave> as_waves(const Expr& formula, const Expr& x);

} // namespace flx::integration
