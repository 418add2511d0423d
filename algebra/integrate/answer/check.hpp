#pragma once

#include "algebra/integrate/answer/sample.hpp"

namespace flx::integration {

/// Whether the answer has a value, and its derivative is the integrand, at every point of the domain.
bool is_antiderivative(const Expr& answer, const Domain& domain);

} // namespace flx::integration
