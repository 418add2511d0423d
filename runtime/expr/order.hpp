#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// The terms of a sum, sorted by `compare_terms`.
std::vector<Expr> ordered_terms(const Expr& formula);

} // namespace flx
