#pragma once

// The parameters at which an exception holds, described so that they can be substituted.

#include "runtime/expr/expr.hpp"

#include <vector>

namespace flx {

/// `parameter = value`, which may hold other parameters and one new symbol, the `index`: a whole number for a
/// periodic family, and a positive one for a region.
struct Assignment {
  Expr parameter; ///< Or a power or a call of parameters, if the condition cannot be solved for one.
  Expr value;
  std::optional<Expr> index;
  Expr index_meaning; ///< The index in terms of the parameters.
};

struct Locus {
  /// As simple as can be, so that it is decided rightly in floating point: `a in dZ`, not `sin(pi*a) = 0`.
  Expr condition;
  /// They give every point of the locus, and perhaps more. Empty if the condition could not be solved.
  std::vector<Assignment> assignments;

  /// Makes the assignments all at once: one by one, `b/(a^2 + b^2)` would be 0 at the origin.
  Expr restrict(const Expr& formula) const;
  /// The other way: puts the meaning of each index in its place.
  Expr in_parameters(Expr formula) const;
};

/// Whether a condition holds on a set of measure zero only.
bool is_thin(const Expr& condition);

/// Loci that together cover the parameters, within their ranges, at which the exception holds.
std::vector<Locus> loci_of(const Expr& exception);

} // namespace flx
