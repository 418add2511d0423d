#pragma once

// Real functions in the place of formal ones.

#include "algebra/integrate/answer/sample.hpp"

namespace flx::integration {

/// A function with the derivative of `formal_ln` or `formal_arctanh` that has a value throughout the domain.
/// It is `ln(u)` only if `u` is proved positive, `ln(|u|)` if it is real, and `ln(u^2)/2` if some signs of
/// the parameters make it imaginary. Any other node is returned as it is.
Expr real_form(const Expr& call, const Domain& domain);
Expr in_real_functions(const Expr& formula, const Domain& domain);

/// With `ln(|u|)` and principal roots, for showing the working.
Expr in_plain_functions(const Expr& formula);

} // namespace flx::integration
