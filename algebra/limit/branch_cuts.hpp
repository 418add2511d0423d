#pragma once

// Where the principal values of powers, logarithms and their relatives jump.

#include "runtime/expr/expr.hpp"

namespace flx::asymptotic {

/// The operand of a power or a call in whose plane it has a branch cut, if it has one of its own.
std::optional<Expr> branching_operand(const Expr& node);

/// Whether a value of that operand is not proved to be off the cut. A branch point counts as on it.
bool may_lie_on_cut(const Expr& node, const Expr& value);

/// An inverse circular or hyperbolic function by principal logarithms and roots, with the same cuts (Kahan,
/// "Branch cuts for complex elementary functions", 1987). Nothing for another call.
std::optional<Expr> in_logarithms(const Expr& call);

} // namespace flx::asymptotic
