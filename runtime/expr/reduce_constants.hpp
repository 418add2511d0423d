#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// A constant with its radicals multiplied out and its logarithms of numbers split by primes, where that
/// leaves it shorter: `(1 + sqrt(2))*(1 - sqrt(2))` is -1, and `ln(4)/ln(2)` is 2.
Expr shorten_constant(const Expr& node);

/// The logarithm of a rational as a sum over its primes; any other node as it is.
Expr logarithm_by_primes(const Expr& node);

} // namespace flx
