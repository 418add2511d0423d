#pragma once

#include "runtime/expr/expr.hpp"

namespace flx::integration {

/// Other forms of a formula that is rational in the circular or hyperbolic functions of one angle and in
/// other kernels: factored, and in the sine, the cosine, the tangent or the tangent of half the angle. Empty
/// if it has no such functions of `x`.
std::vector<Expr> trigonometric_forms(const Expr& formula, const Expr& x);

/// The shortest of the formula, its factored form and those.
Expr shortest_by_identities(const Expr& formula, const Expr& x);

} // namespace flx::integration
