#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// A real constant rounded to a double; True is 1 and False 0. Nothing for any other formula.
std::optional<double> nearest_double(const Expr& formula);

} // namespace flx
