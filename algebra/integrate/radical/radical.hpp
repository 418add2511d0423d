#pragma once

#include "algebra/integrate/pipeline.hpp"

namespace flx::integration {

/// Sums of rational functions times radicals, in the wide sense of radical_sum.hpp.
Method by_radicals;
/// Where a part such as `sqrt(c*x^2)` is a rational function times a factor that is constant in pieces.
Method by_piecewise_constants;

} // namespace flx::integration
