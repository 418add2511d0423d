#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// The term of degree `n` of the Taylor series, for every whole `n` from 0 up, if it has a closed form that
/// we can find. The formula must have such a series.
std::optional<Expr> general_taylor_term(const Expr& formula, const Expr& x, const Expr& point, const Expr& n);

} // namespace flx
