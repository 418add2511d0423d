#pragma once

// Bringing angles into the principal ranges of the inverse functions.

#include "runtime/expr/expr.hpp"

namespace flx {

/// The whole `k` for which `angle - k*pi` is proved to lie from -pi/2 to pi/2. An imaginary constant counts
/// by its real part, which must not be at either end, where the inverse functions have their cuts.
std::optional<Rational> half_turns_in(const Expr& angle);

/// A constant less the multiple of `2*pi*i` that leaves its imaginary part above -pi and up to pi.
std::optional<Expr> with_principal_phase(const Expr& z);

} // namespace flx
