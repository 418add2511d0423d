#pragma once

#include "runtime/kernel/lanes.hpp"

namespace fluxion {
namespace lanes {

// std::sqrt may set errno, which keeps compilers from using these instructions.
#if defined(__GNUC__) && defined(__x86_64__)
#define FLUXION_SQRT(target, T, bytes, instruction)                                                          \
  target inline void sqrt_in_place(Types<T, bytes>::Vector& x) { __asm__(instruction " %0, %0" : "+v"(x)); }
FLUXION_SQRT(FLUXION_SSE, float, 16, "sqrtps")
FLUXION_SQRT(FLUXION_SSE, double, 16, "sqrtpd")
FLUXION_SQRT(FLUXION_AVX, float, 32, "vsqrtps")
FLUXION_SQRT(FLUXION_AVX, double, 32, "vsqrtpd")
FLUXION_SQRT(FLUXION_AVX512, float, 64, "vsqrtps")
FLUXION_SQRT(FLUXION_AVX512, double, 64, "vsqrtpd")
#endif
FLUXION_LANE_BY_LANE(sqrt)

} // namespace lanes
} // namespace fluxion
