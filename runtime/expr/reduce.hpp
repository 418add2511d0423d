#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// The reductions of the language that constructors leave out because they would hinder algebra:
/// `sin(x)/cos(x)` to `tan(x)`, double angles, joined logarithms and powers, ratios of factorials. Values
/// pass through this on their way to being shown.
Expr reduce(const Expr& formula);

} // namespace flx
