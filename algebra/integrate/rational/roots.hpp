#pragma once

// Antiderivatives of proper fractions by the roots of their denominators, in real form. `x` may be any
// formula.

#include "algebra/poly/univariate.hpp"

namespace flx::integration {

/// Coefficients are by rising degree.
Expr over_quadratic(List<Expr> numerator, List<Expr> denominator, const Expr& x);
/// Over `a + b*x^n`.
Expr over_binomial(const Univariate& numerator, const Univariate& denominator, const Expr& x);
/// Over `a + b*x^n + c*x^(2*n)`. If `n` is 2 the numerator is even.
Expr over_trinomial(const Univariate& numerator, const Univariate& denominator, const Expr& x);
/// Over a cubic or quartic that has no term of the next lower degree.
Expr over_cubic(const Univariate& numerator, const Univariate& denominator, const Expr& x);
Expr over_quartic(const Univariate& numerator, const Univariate& denominator, const Expr& x);

/// With `rootOf`, over an irreducible polynomial; nothing unless its coefficients are rational.
std::optional<Expr> over_isolated_roots(const Univariate& numerator, const Univariate& denominator,
                                        const Expr& x);

} // namespace flx::integration
