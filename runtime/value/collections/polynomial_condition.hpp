#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// A condition on a real `x` with each comparison of rational functions replaced by comparisons of `x` with
/// their roots. This is all the solving that an executable can do.
Expr with_polynomials_solved(const Expr& condition, const Expr& x);

} // namespace flx
