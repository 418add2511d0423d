#pragma once

// Bounds on a real formula over an interval.

#include "runtime/expr/expr.hpp"

namespace flx::verify {

/// A closed interval; a missing end is infinite.
struct Ends {
  std::optional<Rational> lower;
  std::optional<Rational> upper;
};

/// Holds the values at the points where the formula and all its parts are real.
struct RealRange : Ends {
  int sign = 0;            ///< 1 or -1 if all the values have that sign.
  bool continuous = false; ///< Proved to be real and continuous at every point.
  bool smooth = false;     ///< Proved to have no corner either.
};

/// By interval arithmetic. Other symbols take every value in their ranges.
RealRange range_over(const Expr& formula, const Expr& x, const Ends& interval, long bits = 96);

} // namespace flx::verify
