#pragma once

// Euclidean's booleans are the numbers 0 and 1. An open comparison is `if(condition, 1, 0)`, and a connective
// of any other operand stays as it is written.

#include "runtime/expr/function.hpp"

namespace flx::doubles {

extern const Function flag_not, flag_and, flag_or;

/// The condition that 0, 1 or an open comparison stands for.
std::optional<Expr> condition_of_flag(const Expr& flag);

} // namespace flx::doubles
