#pragma once

#include "runtime/expr/expr.hpp"
#include "runtime/support/function_ref.hpp"
#include "runtime/value/value.hpp"

namespace flx {

/// Replaces symbols throughout a value, all at once. A display such as `+ ic` is kept.
Value substitute(const Value& value, Operands from, Operands to);
std::vector<Expr> free_symbols(const Value& value);

/// Applies a function to each formula of a scalar, a matrix, or a listed set or sequence; any other value is
/// left as it is.
Value map_formulas(const Value& value, FunctionRef<Expr(const Expr&)> image);

} // namespace flx
