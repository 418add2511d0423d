#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// A plainer form of a real constant: a rational, a rational multiple of pi, or a sum of square roots in
/// place of a nested one. It is guessed from digits or by formula, and then proved.
std::optional<Expr> recognized_constant(const Expr& constant);

} // namespace flx
