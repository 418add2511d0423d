#pragma once

#include "algebra/solve/solutions.hpp"
#include "algebra/solve/zeros/zeros.hpp"

namespace flx::solving {

/// Solves a condition without parameters whose truth, far enough out, is constant or repeats. It is solved
/// on a bounded window, and the pattern at each end is continued.
std::optional<Solutions> solve_with_repeating_ends(const Expr& condition, const Search& search);

} // namespace flx::solving
