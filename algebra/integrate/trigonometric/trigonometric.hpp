#pragma once

#include "algebra/integrate/pipeline.hpp"

namespace flx::integration {

/// Functions of the circular or hyperbolic functions of one angle: by its sine, cosine or tangent, or the
/// tangent of its half, whichever gives the shortest answer.
Method by_trigonometric_substitution;
/// Sums of polynomials times exponentials, sines and cosines.
Method by_euler_formula;

} // namespace flx::integration
