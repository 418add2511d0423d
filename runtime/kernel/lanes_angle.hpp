#pragma once

#include "runtime/kernel/angle.hpp"
#include "runtime/kernel/libmvec.hpp"

namespace fluxion {
namespace lanes {

FLUXION_VECTOR_FUNCTION(atan2, 2)

template <int Bytes, class V> FLUXION_INLINE void angle_in_parts(V& y, const V& x) {
  V slow = y + V{};
#ifdef FLUXION_OWN_FUNCTIONS
  if constexpr (sizeof x[0] == sizeof(double)) {
    const V sum = lanes::abs(x) + lanes::abs(y);
    const auto is_usual = (sum > 1e-300) & (sum < 1e300);
    if (__builtin_expect(lanes::any(~is_usual), 0))
      atan2_in_parts<Bytes>(slow, x + V{});
    y = is_usual ? reduced_angle<V>(y, x, lanes::abs(y), lanes::abs(x)) : slow;
    return;
  }
#endif
  atan2_in_parts<Bytes>(slow, x + V{});
  y = slow;
}

} // namespace lanes
} // namespace fluxion
