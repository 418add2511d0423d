#pragma once

#include "algebra/poly/univariate.hpp"

namespace flx::integration {

/// An antiderivative of `numerator/denominator`, a proper fraction with a squarefree denominator. It is found
/// when the residues are at most quadratic, or when the denominator, moved along `x`, is of degree 4 at most
/// or has the form `a + b*x^n + c*x^(2*n)`.
std::optional<Expr> integrate_simple_poles(const Univariate& numerator, const Univariate& denominator,
                                           const Expr& x);

} // namespace flx::integration
