#pragma once

#include "algebra/integrate/pipeline.hpp"
#include "algebra/integrate/radical/radical_sum.hpp"

namespace flx::integration {

/// An antiderivative of `rational*y`, by a substitution that makes the curve simpler. This covers Chebyshev's
/// three kinds of binomial differential.
std::optional<Expr> integrate_on_curve(const Fraction& rational, const Curve& curve, const Expr& x,
                                       Pipeline& pipeline);

} // namespace flx::integration
