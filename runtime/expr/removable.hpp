#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// The limits of a formula and its derivatives through `order`, as the positive symbol `h` falls to 0, where
/// putting 0 in gives 0/0 or the like. By arithmetic on Laurent series, and so only if each part has one.
/// Throws MathError if the formula has a pole.
std::optional<std::vector<Expr>> derivatives_beside_zero(const Expr& formula, const Expr& h,
                                                         std::int64_t order);

} // namespace flx
