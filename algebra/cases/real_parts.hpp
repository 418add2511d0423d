#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// Assumes that the roots, logarithms and inverse functions in a value have real values, which native code
/// needs. `erf(sqrt(a))/sqrt(a)` is right for negative `a` too, but only by way of imaginary numbers. Those
/// that are in the inputs of the problem are no fault of the method.
void assume_real_parts(const Expr& value, const Expr& variable, Operands inputs);

/// Whether `i` or a root of a negative number is written in the formula.
bool shows_imaginaries(const Expr& formula);

} // namespace flx
