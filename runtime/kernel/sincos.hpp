#pragma once

#include "runtime/kernel/core.hpp"

namespace fluxion {

template <class T> void sincos(const T& x, T& sine, T& cosine) {
  sine = sin(x);
  cosine = cos(x);
}

#ifdef FLUXION_OWN_FUNCTIONS

constexpr double largest_reduced_angle = 1e6;

// For doubles, or vectors of them, within two units in the last place: Cody and Waite's reduction to
// |r| <= pi/4, then Chebyshev fits. It has no branch and no call.
template <class Bits, class Real>
inline __attribute__((always_inline)) void reduced_sincos(const Real& x, Real& sine, Real& cosine) {
  const Real shifted = x * 0.6366197723675814 + 0x1.8p52;
  const Real quarters = shifted - 0x1.8p52;
  const Real rough = x - quarters * 0x1.921fb544p+0;
  const Real middle = quarters * 0x1.0b4611a6p-34;
  const Real r = rough - middle;
  const Real tail = ((rough - r) - middle) - quarters * 0x1.3198a2e037073p-69;
  const Real z = r * r;
  const Real zz = z * z;
  const Real odd = (-0.16666666666666666 + z * 0.008333333333330946) +
                   zz * ((-0.0001984126983675497 + z * 2.755731610068303e-06) +
                         zz * (-2.5051131455427946e-08 + z * 1.591810123027412e-10));
  const Real even = (0.041666666666666664 + z * -0.0013888888888887395) +
                    zz * ((2.4801587298763433e-05 + z * -2.7557317270560326e-07) +
                          zz * (2.0876146024689747e-09 + z * -1.1382614868556325e-11));
  const Real head = 1.0 - 0.5 * z;
  const Real parts[] = {shifted, r + (tail * head + r * z * odd),
                        head + (((1.0 - head) - 0.5 * z) + (zz * even - r * tail))};

  Bits bits[3];
  __builtin_memcpy(bits, parts, sizeof bits);
  const Bits swap = (bits[1] ^ bits[2]) & -(bits[0] & 1);
  bits[1] ^= swap ^ (bits[0] & 2) << 62;
  bits[2] ^= swap ^ ((bits[0] + 1) & 2) << 62;
  __builtin_memcpy(&sine, &bits[1], sizeof sine);
  __builtin_memcpy(&cosine, &bits[2], sizeof cosine);
}

inline __attribute__((always_inline)) void sincos(double x, double& sine, double& cosine) {
  if (__builtin_expect(abs(x) < largest_reduced_angle, 1))
    reduced_sincos<unsigned long long>(x, sine, cosine);
  else
    sincos<double>(x, sine, cosine);
}

inline void sincos(float x, float& sine, float& cosine) {
  double wide_sine, wide_cosine;
  sincos(static_cast<double>(x), wide_sine, wide_cosine);
  sine = static_cast<float>(wide_sine);
  cosine = static_cast<float>(wide_cosine);
}
#endif

} // namespace fluxion
