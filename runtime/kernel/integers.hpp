#pragma once

#include "runtime/kernel/core.hpp"

namespace fluxion {

// With the sign of the base.
template <class T> T modulo(const T& x, const T& base) {
  if constexpr (Traits<T>::builtin) {
    const T rest = libm::fmod(x, base);
    return rest != 0 && (rest < 0) != (base < 0) ? rest + base : rest + 0;
  } else {
    return x - base * floor(x / base);
  }
}

inline int64_t modulo(int64_t x, int64_t base) {
  const int64_t rest = base == 0 || base == -1 ? 0 : x % base;
  return rest != 0 && (rest < 0) != (base < 0) ? rest + base : rest;
}

template <class T> T whole_pow(const T& base, const T& exponent) {
  using libm::pow;
  return pow(base, exponent);
}

template <class T> T gcd(T a, T b) {
  while (b > T(0)) {
    const T rest = fluxion::modulo(a, b);
    a = b;
    b = rest;
  }
  return a;
}

} // namespace fluxion
