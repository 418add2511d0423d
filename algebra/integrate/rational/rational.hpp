#pragma once

#include "algebra/poly/univariate.hpp"

namespace flx::integration {

/// Whether an answer may hold `rootOf`, which makes it long and slow to check.
enum class IsolatedRoots : unsigned char { Refused, Allowed };

/// An antiderivative of a rational function of `x`, with the logarithms of support/formal.hpp and continuous
/// arctangents. Nothing if it is not rational, or needs roots that logarithms.hpp cannot write.
std::optional<Expr> integrate_rational(const Expr& integrand, const Expr& x,
                                       IsolatedRoots roots = IsolatedRoots::Refused);
std::optional<Expr> integrate_rational(const Fraction& integrand, const Expr& x,
                                       IsolatedRoots roots = IsolatedRoots::Refused);

} // namespace flx::integration
