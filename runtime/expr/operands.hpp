#pragma once

// Formulas as lists.

#include "runtime/expr/expr.hpp"

#include <vector>

namespace flx {

bool contains(Operands formulas, const Expr& formula);

/// The operands of `a & b & ...`, none for True, or else the condition alone.
std::vector<Expr> conjuncts_of(const Expr& condition);

} // namespace flx
