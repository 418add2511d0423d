#pragma once

#include "algebra/integrate/answer/sample.hpp"

namespace flx::integration {

/// 1 or -1 if the formula is proved to have that sign, but for its zeros, wherever the integrand and the
/// formula's own radicals are real; otherwise 0.
int sign_on(const Expr& formula, const Domain& domain);

} // namespace flx::integration
