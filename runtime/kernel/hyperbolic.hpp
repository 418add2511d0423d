#pragma once

#include "runtime/kernel/core.hpp"

namespace fluxion {

template <class T> T asinh(const T& x) {
  if constexpr (Traits<T>::builtin)
    return libm::asinh(x);
  else
    return x < T(0) ? -fluxion::asinh(-x) : log1p(x + x * (x / (hypot(x, T(1)) + T(1))));
}

template <class T> T acosh(const T& x) {
  if constexpr (Traits<T>::builtin)
    return libm::acosh(x);
  else
    return log1p(x - T(1) + sqrt(x - T(1)) * sqrt(x + T(1)));
}

template <class T> T atanh(const T& x) {
  if constexpr (Traits<T>::builtin)
    return libm::atanh(x);
  else
    return (log1p(x) - log1p(-x)) / T(2);
}

} // namespace fluxion
