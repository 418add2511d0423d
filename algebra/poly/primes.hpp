#pragma once

#include "runtime/number/rational.hpp"

namespace flx {

/// Of an integer, by proof.
bool is_prime(const Rational& number);

} // namespace flx
