#pragma once

#include "runtime/number/rational.hpp"

namespace flx {

/// Of a whole number that is not negative.
Rational factorial(const Rational& n);
/// Of any `top` and a whole `bottom`; 0 when that is negative.
Rational binomial(const Rational& top, const Rational& bottom);
/// With B(1) = -1/2.
Rational bernoulli(std::int64_t index);

} // namespace flx
