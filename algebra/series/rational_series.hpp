#pragma once

#include "runtime/expr/expr.hpp"

namespace flx::series {

/// The Taylor coefficients at `x = 0` through a degree, by FLINT's fast arithmetic. Nothing unless every part
/// of the formula has a Laurent series with rational coefficients, and the whole has no pole.
std::optional<std::vector<Expr>> rational_coefficients(const Expr& formula, const Expr& x,
                                                       std::int64_t degree);

} // namespace flx::series
