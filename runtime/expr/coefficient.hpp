#pragma once

#include "runtime/number/rational.hpp"

namespace flx {

/// `2.0*x` is `2*x`, but `1e30*i` stays a decimal: as an integer it would be past the integer limit.
inline Rational as_coefficient_of_term(const Rational& number) {
  constexpr std::uint64_t integer_bits = 64;
  return number.with_decimal(number.is_decimal() && (!number.is_integer() || number.bits() > integer_bits));
}

} // namespace flx
