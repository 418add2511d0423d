#pragma once

// Rigorous numeric values of constants.

#include "runtime/expr/expr.hpp"
#include "runtime/number/box.hpp"
#include "runtime/support/hook.hpp"

namespace flx {

/// Bounds on a formula at the working Precision; not finite if they cannot be found at that precision.
Box enclose(const Expr& constant);
/// The same with symbols inside given bounds.
Box enclose(const Expr& formula, Operands symbols, List<Box> values);

/// Whether the formula is proved not to be 0 at a sample point. False proves nothing.
bool is_nonzero_somewhere(const Expr& formula);

/// A constant correctly rounded to significant digits, as a decimal (both parts, if it is imaginary).
std::optional<Expr> round_to_digits(const Expr& constant, std::int64_t digits);

/// Bounds on a constant call that the runtime has no method for, at the working Precision.
inline Hook<std::optional<Box>(const Expr&)> enclosure_hook;

} // namespace flx
