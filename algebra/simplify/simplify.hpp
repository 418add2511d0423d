#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// The shortest of several forms that have the formula's value wherever it has one; never a longer one.
Expr simplify(const Expr& formula);

/// About how long the formula is to read.
std::uint64_t complexity(const Expr& formula);

} // namespace flx
