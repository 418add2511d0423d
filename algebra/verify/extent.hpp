#pragma once

// Real interval arithmetic by endpoints. Unlike balls, it stays tight on wide and endless intervals and at
// the edge of a domain.

#include "algebra/verify/arb.hpp"
#include "algebra/verify/tape.hpp"

namespace flx::verify {

/// Holds the values of a formula at the points where it and all its parts are real.
struct Extent {
  Float lower;
  Float upper;
  /// Whether it is proved to be real and continuous at every point.
  bool continuous = true;
  /// Whether it is also proved to have no corner.
  bool smooth = true;

  static Extent whole_line();
  static Extent of_ball(arb_srcptr ball, slong precision);
  /// A missing end is infinite.
  static Extent between(const std::optional<Rational>& lower, const std::optional<Rational>& upper,
                        slong precision);
  RealBall ball(slong precision) const;
  /// 1 or -1, or 0 if it may hold 0.
  int sign() const;
};

/// A formula in one symbol made ready to be bounded over many intervals. Other symbols take their ranges.
class ExtentFormula {
public:
  ExtentFormula(const Expr& formula, Expr x);
  Extent operator()(const Extent& x, slong precision);

private:
  Extent evaluate(const Tape::Step& step, const Extent& x, slong precision) const;

  Tape tape_;
  Expr x_;
  std::vector<Extent> results_;
  std::vector<bool> varies_;
  slong precision_of_constants_ = 0;
};

} // namespace flx::verify
