#pragma once

#include "algebra/integrate/radical/radical_sum.hpp"

namespace flx::integration {

/// An antiderivative of `rational*y` as a sum of rational integrals by `u = y/line(x)`, for lines that meet
/// the curve at the poles. It is meant for cube roots of cubics.
std::optional<Expr> logarithms_by_lines(const Fraction& rational, const Curve& curve, const Expr& x);

} // namespace flx::integration
