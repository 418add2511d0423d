#pragma once

#include "algebra/integrate/radical/radical_sum.hpp"

namespace flx::integration {

/// An antiderivative of `rest/y`, where `y^2` is linear or quadratic and `rest` is what Hermite's reduction
/// leaves. Nothing if a pole is of degree 3 or more.
std::optional<Expr> integrate_on_conic(const PartialFractions& rest, const Curve& curve, const Expr& x);

} // namespace flx::integration
