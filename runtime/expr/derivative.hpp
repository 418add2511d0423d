#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// The derivative by a symbol. Across `if` and at the steps of `floor` it is that of the piece in force.
Expr diff(const Expr& formula, const Expr& variable);
Expr diff(const Expr& formula, const Expr& variable, std::int64_t order);

/// The derivative where `symbols` take `values`, if the formula is in pieces. Unlike `diff` it holds at the
/// joints, and throws Undefined if the formula jumps or bends there.
std::optional<Expr> diff_of_pieces(const Expr& formula, const Expr& variable, std::int64_t order,
                                   Operands symbols, Operands values);

} // namespace flx
