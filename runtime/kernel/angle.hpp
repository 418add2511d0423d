#pragma once

#include "runtime/kernel/core.hpp"

namespace fluxion {

// atan2 in (-pi, pi]: adding zero makes a negative zero positive.
template <class T> T angle(const T& y, const T& x) { return atan2(y + T(0), x + T(0)); }

#ifdef FLUXION_OWN_FUNCTIONS

// For doubles, or vectors of them, within three units in the last place: the nearest multiple of pi/4, and a
// Chebyshev fit for the rest. `width` and `height` are |x| and |y|; their sum must be positive and not huge.
template <class Real>
inline __attribute__((always_inline)) Real reduced_angle(const Real& y, const Real& x, const Real& height,
                                                         const Real& width) {
  constexpr double c[] = {-0.3333333333333333,  0.19999999999995519,  -0.14285714284666276,
                          0.11111111015234812,  -0.09090904577248296, 0.0769218317048485,
                          -0.06664511160859166, 0.058581464238093545, -0.050854367132677145,
                          0.039231282023743305, -0.019176426315546866};
  const Real zero{};
  const Real low = height > width ? width : height;
  const Real high = height > width ? height : width;
  const Real diagonal = low > 0.41421356 * high ? zero + 1.0 : zero;
  const Real t = (low - diagonal * high) / (high + diagonal * low);
  const Real z = t * t;
  const Real z2 = z * z;
  const Real z4 = z2 * z2;
  const Real series = ((c[0] + c[1] * z) + z2 * (c[2] + c[3] * z)) +
                      z4 * ((c[4] + c[5] * z) + z2 * (c[6] + c[7] * z)) +
                      z4 * z4 * (c[8] + c[9] * z + c[10] * z2);
  const Real in_quadrant = height > width ? 2.0 - diagonal : diagonal;
  const Real eighths = x < 0.0 ? 4.0 - in_quadrant : in_quadrant;
  const Real rest = (height > width) == (x < 0.0) ? t : -t;
  const Real size =
      eighths * 0x1.921fb54442d18p-1 + (rest + (rest * z * series + eighths * 3.061616997868383e-17));
  return y < 0.0 ? -size : size;
}

inline double angle(double y, double x) {
  const double sum = abs(x) + abs(y);
  return __builtin_expect(sum > 1e-300 && sum < 1e300, 1) ? reduced_angle(y, x, abs(y), abs(x))
                                                          : angle<double>(y, x);
}
#endif

} // namespace fluxion
