#pragma once

// Certified quadrature.

#include "runtime/expr/expr.hpp"
#include "runtime/number/box.hpp"

namespace flx::verify {

/// Whether a tiny integral is wanted to its own digits, or only as a part of one of ordinary size.
enum class Tolerance : unsigned char { Relative, Absolute };

/// Bounds on the integral between real constants `lower < upper`, good to about the working Precision. Either
/// end may be infinite or singular; inside, the integrand may jump and bend but must be bounded. A result
/// proves that the integral converges absolutely.
std::optional<Box> quadrature(const Expr& integrand, const Expr& x, const Expr& lower, const Expr& upper,
                              Tolerance tolerance = Tolerance::Relative);

} // namespace flx::verify
