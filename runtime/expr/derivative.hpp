#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// The derivative by a symbol. Across `if` and at the steps of `floor` it is that of the piece in force;
/// joints.hpp has one that holds there too.
Expr diff(const Expr& formula, const Expr& variable);
Expr diff(const Expr& formula, const Expr& variable, std::int64_t order);

} // namespace flx
