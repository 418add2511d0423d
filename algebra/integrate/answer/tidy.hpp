#pragma once

#include "algebra/integrate/answer/sample.hpp"

namespace flx::integration {

/// A short, real form of a formal antiderivative. It may differ by a constant.
Expr tidy(const Expr& antiderivative, const Domain& domain);

} // namespace flx::integration
