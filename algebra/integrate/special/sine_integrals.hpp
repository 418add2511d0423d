#pragma once

#include "algebra/integrate/pipeline.hpp"

namespace flx::integration {

/// Rational functions with real poles times sines and cosines of linear angles, in `Si` and `Ci`.
Method by_sine_integrals;

} // namespace flx::integration
