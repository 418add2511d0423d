#pragma once

// Limits from one side, for one set of assumptions on the parameters.

#include "algebra/limit/parameters.hpp"

namespace flx::asymptotic {

/// The formula as `x` goes to the point from the right (direction 1) or the left (-1), in terms of `large`,
/// which goes to infinity. Throws NoValue.
Expr along(const Expr& formula, const Expr& x, const Expr& point, int direction, const Expr& large);

/// Throws NoValue, series::Undecided, and MathError if the formula is proved to oscillate.
Expr one_sided_limit(const Expr& formula, const Expr& x, const Expr& point, int direction,
                     Parameters& parameters);

/// The value at the point, if the formula is made of functions that are continuous there for generic
/// parameters.
std::optional<Expr> value_if_continuous(const Expr& formula, const Expr& x, const Expr& point);

/// Whether two limits are proved to be the same.
bool same_limit(const Expr& a, const Expr& b);
/// Whether they are proved to differ.
bool different_limits(const Expr& a, const Expr& b);

} // namespace flx::asymptotic
