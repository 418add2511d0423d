#pragma once

// Integrals with known values though they have no elementary antiderivative. Each takes an integrand that is
// analytic between its bounds, and `from < to`.

#include "algebra/integrate/definite/integral.hpp"

namespace flx::definite {

/// From 0 to infinity: a power of `x` and of `ln(x)` times a function whose Mellin transform is known. That
/// gives the gamma and zeta functions, and the integrals of Dirichlet, Fresnel and Frullani.
Outcome by_mellin_transform(const Integral& integral);

/// Euler's beta integral between finite bounds, in powers or in sines and cosines, with logarithms.
Outcome by_beta_function(const Integral& integral);

/// Over the whole line: a polynomial times the exponential of a quadratic, times sines and cosines.
Outcome by_gaussian(const Integral& integral);

/// Over the whole line: a rational function times sines and cosines. A pole at 0 must cancel in the whole.
Outcome by_residues(const Integral& integral);

/// Whichever of these applies, after a change of variable if need be.
Outcome by_families(const Integral& integral);

} // namespace flx::definite
