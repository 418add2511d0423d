#pragma once

// Formulas that hold the inverse of some `f` as a `fn::root_of`. The substitution `x = f(u)` removes it.

#include "algebra/limit/limit.hpp"

namespace flx {

std::optional<Expr> integral_through_inverse(const Expr& integrand, const Expr& x, const Expr& from,
                                             const Expr& to);
std::optional<Expr> limit_through_inverse(const Expr& formula, const Expr& x, const Expr& point, Side side);

} // namespace flx
