#pragma once

// The parameters at which an exception holds, described so that they can be substituted.

#include "runtime/expr/expr.hpp"

#include <vector>

namespace flx {

/// `parameter = value`, which may hold other parameters and one new whole number, the `index`.
struct Assignment {
  Expr parameter;
  Expr value;
  std::optional<Expr> index;
  Expr index_meaning; ///< The index in terms of the parameters.
};

struct Locus {
  /// As simple as can be, so that it is decided rightly in floating point: `a in dZ`, not `sin(pi*a) = 0`.
  Expr condition;
  /// Made in turn, they give every point of the locus. Empty if the condition could not be solved.
  std::vector<Assignment> assignments;
};

/// Loci that together cover the parameters, within their ranges, at which the exception holds.
std::vector<Locus> loci_of(const Expr& exception);

} // namespace flx
