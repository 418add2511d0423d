#pragma once

#include "runtime/kernel/core.hpp"

namespace fluxion {

template <class T> constexpr bool has_lanes = false;

#ifdef __GNUC__
template <> inline constexpr bool has_lanes<float> = true;
template <> inline constexpr bool has_lanes<double> = true;
#define FLUXION_INLINE inline __attribute__((always_inline))
#define FLUXION_VECTOR(T, bytes) T __attribute__((vector_size(bytes)))
#define FLUXION_UNALIGNED __attribute__((aligned(4), may_alias))
#else
#define FLUXION_UNALIGNED
#define FLUXION_INLINE inline
#define FLUXION_VECTOR(T, bytes) T
#endif

// Several points at once, in the vector types of Clang and GCC.
namespace lanes {

template <class T, int Bytes> struct Types {
  typedef FLUXION_VECTOR(T, Bytes) Vector;
  // A vector anywhere in an array of T.
  typedef Vector Stored FLUXION_UNALIGNED;
};

// A kernel with very many outputs writes whole cache lines. Only Clang splits such vectors well.
#ifdef __clang__
template <int Bytes> constexpr int cache_line = Bytes == 32 ? 64 : Bytes;
#else
template <int Bytes> constexpr int cache_line = Bytes;
#endif

template <class V, class T> FLUXION_INLINE V splat(T x) { return x - V{}; }

template <class Mask> FLUXION_INLINE bool any(const Mask& mask) {
  auto bits = mask[0];
  for (size_t lane = 1; lane < sizeof mask / sizeof bits; ++lane)
    bits |= mask[lane];
  return bits != 0;
}

// All bits set is a NaN.
template <class V, class T> FLUXION_INLINE V except(const V& x, T pole) {
  return reinterpret_cast<V>(reinterpret_cast<decltype(x == pole)>(x) | (x == pole));
}

template <class V> FLUXION_INLINE V abs(const V& x) {
  using Mask = decltype(x == V{});
  return reinterpret_cast<V>(reinterpret_cast<Mask>(x) & ~reinterpret_cast<Mask>(-V{}));
}

#ifdef __x86_64__
#define FLUXION_SSE __attribute__((target("sse2")))
#define FLUXION_AVX __attribute__((target("avx")))
#define FLUXION_AVX2 __attribute__((target("avx2")))
#define FLUXION_AVX512 __attribute__((target("avx512f")))
#endif

// Functions work in place, since vectors must pass by reference between code for different processors. This
// is the form for a vector type that has no overload of its own.
#define FLUXION_LANE_BY_LANE(name)                                                                           \
  template <class V, class... Rest> FLUXION_INLINE void name##_in_place(V& x, const Rest&... rest) {         \
    for (size_t lane = 0; lane < sizeof x / sizeof x[0]; ++lane)                                             \
      x[lane] = libm::name(x[lane], rest[lane]...);                                                          \
  }

} // namespace lanes
} // namespace fluxion
