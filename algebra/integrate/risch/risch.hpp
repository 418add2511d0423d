#pragma once

#include "algebra/integrate/pipeline.hpp"

namespace flx::integration {

/// Risch's algorithm for towers of exponentials and logarithms. What has no elementary integral is tried in
/// `erf`, `erfi`, `Ei` and `li`.
Method by_risch;

/// The same ahead of the other methods, for a sum in several exponentials and logarithms or with one in a
/// denominator. Its terms seldom have integrals of their own, and it takes long to find that out.
Method by_risch_for_sums;

/// The Risch-Norman heuristic, for towers that hold sines or radicals.
Method by_risch_norman;

} // namespace flx::integration
