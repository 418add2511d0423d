#pragma once

#include "algebra/integrate/radical/radical_sum.hpp"

namespace flx::integration {

/// An antiderivative of `rational*y` that is a sum of logarithms, where `y` is the square root of a
/// polynomial of any degree and the poles are simple. This finds the pseudo-elliptic integrals whose residues
/// lie in quadratic or biquadratic extensions of the coefficients.
std::optional<Expr> logarithms_by_torsion(const Fraction& rational, const Curve& curve, const Expr& x);

} // namespace flx::integration
