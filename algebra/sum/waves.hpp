#pragma once

// Terms with sines and cosines of the index, which are sums of geometric terms.

#include "algebra/sum/methods.hpp"

namespace flx::summing {

/// With the circular and hyperbolic sines and cosines of multiples of `k` written as exponentials.
Expr in_exponentials(const Expr& term, const Expr& k);
/// A sum that is known to be real, written without `i` if that is possible.
Expr as_real(const Expr& value);

std::optional<Expr> finite_wave_sum(const Expr& term, const Indices& indices);

} // namespace flx::summing
