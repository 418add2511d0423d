#pragma once

// Equations and inequalities in one unknown.

#include "algebra/solve/solutions.hpp"

namespace flx {

/// The real `x` within its symbol's range for which a condition holds: comparisons joined by `&` and `|`.
/// Each part of a comparison must be real there, so `sqrt(x)` rules out negative `x`. Other symbols are
/// generic: a coefficient such as `a - 1` is taken not to be 0.
Solutions solve_reals(const Expr& condition, const Expr& x);

/// The complex solutions of an equation, with any other conditions joined to it by `&`.
Solutions solve_complex(const Expr& condition, const Expr& x);

/// The zeros of a formula from `lower` to `upper`, both included, in rising order. Nothing unless they are
/// finitely many and proved to be all.
std::optional<std::vector<Expr>> zeros_between(const Expr& formula, const Expr& x, const Expr& lower,
                                               const Expr& upper);

} // namespace flx
