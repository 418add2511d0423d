#pragma once

// Certified real roots of a formula on a bounded interval.

#include "runtime/expr/expr.hpp"

namespace flx::verify {

struct RealRoots {
  /// In rising order: short constants where those are proved to be roots, otherwise `fn::root_of`.
  std::vector<Expr> roots;
  /// Whether it is proved that there are no others.
  bool complete = true;
};

/// The roots from `lower` to `upper`, both included, of a formula with no other symbol than `x`. The search
/// is complete only if the formula is smooth about each root and bounded away from 0 about each pole.
RealRoots real_roots(const Expr& formula, const Expr& x, const Rational& lower, const Rational& upper);

} // namespace flx::verify
