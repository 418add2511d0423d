#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// Where the variable comes from. It does not matter at an infinite point.
enum class Side : unsigned char { Both, Left, Right };

/// The limit over the points at which the formula has a value, which may be infinite. Nothing if it was not
/// found; throws MathError if it is proved that there is none. Where the signs of parameters matter, the
/// answer is an `if`. At infinity, a variable whose range is whole numbers keeps to them.
std::optional<Expr> limit(const Expr& formula, const Expr& x, const Expr& point, Side side = Side::Both);

} // namespace flx
