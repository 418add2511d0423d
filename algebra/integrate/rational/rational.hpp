#pragma once

#include "algebra/poly/univariate.hpp"

namespace flx::integration {

/// An antiderivative of a rational function of `x`, with the logarithms of support/formal.hpp and continuous
/// arctangents. Nothing if it is not rational, or has parameters in a factor of the denominator whose roots
/// logarithms.hpp cannot write.
std::optional<Expr> integrate_rational(const Expr& integrand, const Expr& x);
std::optional<Expr> integrate_rational(const Fraction& integrand, const Expr& x);

} // namespace flx::integration
