#pragma once

// Forms that are equal as fractions may differ in where they have values: `tan(x)*cos(x)` has a gap where
// `sin(x)` has none. Changes of circular functions put such gaps at the quarter turns of their angles.

#include "runtime/expr/expr.hpp"

namespace flx::integration {

/// Whether the candidate has fewer gaps than the best, or as many and wins the tie.
bool is_better(const Expr& candidate, const Expr& best, const Expr& x, bool wins_tie);

} // namespace flx::integration
