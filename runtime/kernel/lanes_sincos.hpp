#pragma once

#include "runtime/kernel/libmvec.hpp"
#include "runtime/kernel/sincos.hpp"

namespace fluxion {
namespace lanes {

FLUXION_VECTOR_FUNCTION(sin, 1)
FLUXION_VECTOR_FUNCTION(cos, 1)

template <int Bytes, class V> FLUXION_INLINE void sincos(const V& x, V& sine, V& cosine) {
#ifdef FLUXION_OWN_FUNCTIONS
  if constexpr (sizeof x[0] == sizeof(double)) {
    reduced_sincos<typename Types<unsigned long long, sizeof x>::Vector>(x, sine, cosine);
    const auto is_large = lanes::abs(x) >= largest_reduced_angle;
    if (__builtin_expect(lanes::any(is_large), 0)) {
      V slow_sine = x, slow_cosine = x;
      sin_in_parts<Bytes>(slow_sine);
      cos_in_parts<Bytes>(slow_cosine);
      sine = is_large ? slow_sine : sine;
      cosine = is_large ? slow_cosine : cosine;
    }
    return;
  }
#endif
  sine = cosine = x;
  sin_in_parts<Bytes>(sine);
  cos_in_parts<Bytes>(cosine);
}

} // namespace lanes
} // namespace fluxion
