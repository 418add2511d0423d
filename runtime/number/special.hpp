#pragma once

// Bounds on special functions. MPFR gives most real values; the rest are series with proven remainders.

#include "runtime/number/box.hpp"

namespace flx {

Box gamma(const Box& z);
/// The derivative of order `order` of digamma.
Box polygamma(std::int64_t order, const Box& z);
Box zeta(const Box& s);
Box erf(const Box& z);
Box exponential_integral(const Box& z);
Box sine_integral(const Box& z);
Box cosine_integral(const Box& z);

} // namespace flx
