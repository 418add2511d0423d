#pragma once

#include "algebra/integrate/pipeline.hpp"

namespace flx::integration {

/// Risch's algorithm for towers of exponentials and logarithms. What has no elementary integral is tried in
/// `erf`, `erfi`, `Ei` and `li`.
Method by_risch;

/// The Risch-Norman heuristic, for towers that hold sines or radicals.
Method by_risch_norman;

} // namespace flx::integration
