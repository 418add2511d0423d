#pragma once

#include "runtime/expr/expr.hpp"
#include "runtime/value/operators.hpp"

namespace flx {

/// A formula for an operation that cannot be done yet, such as `n in fib`. It prints as `pattern` with the
/// operands for `$0`, `$1`, ... and runs `retry` on them when a symbol in them is replaced.
Expr unevaluated(const std::string& pattern, Values operands, ValueKind result, const Body& retry);

/// Whether the call is one that `unevaluated` made.
bool is_unevaluated(const Expr& formula);
/// The container and the indices, if it is an element whose index is still open; otherwise nothing.
Values open_element_parts(const Expr& formula);

} // namespace flx
