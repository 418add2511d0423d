#pragma once

#include "runtime/kernel/core.hpp"

namespace fluxion {

template <class T> constexpr bool has_lanes = false;

#ifdef __GNUC__
template <> inline constexpr bool has_lanes<float> = true;
template <> inline constexpr bool has_lanes<double> = true;
#define FLUXION_INLINE inline __attribute__((always_inline))
#define FLUXION_VECTOR(T, bytes) T __attribute__((vector_size(bytes)))
#else
#define FLUXION_INLINE inline
#define FLUXION_VECTOR(T, bytes) T
#endif

// Several points at once, in the vector types of Clang and GCC.
namespace lanes {

template <class T, int Bytes> struct Types {
  typedef FLUXION_VECTOR(T, Bytes) Vector;
};

template <class To, class From> FLUXION_INLINE To bits_as(const From& from) {
  To to;
  __builtin_memcpy(&to, &from, sizeof to);
  return to;
}

template <class V, class T> FLUXION_INLINE V splat(T x) { return x - V{}; }

template <class V, class T> FLUXION_INLINE V load(const T* from) {
  V x;
  __builtin_memcpy(&x, from, sizeof x);
  return x;
}

template <class T, class V> FLUXION_INLINE void store(T* to, const V& x) { __builtin_memcpy(to, &x, sizeof x); }

template <class Mask> FLUXION_INLINE bool any(const Mask& mask) {
  auto bits = mask[0];
  for (size_t lane = 1; lane < sizeof mask / sizeof bits; ++lane)
    bits |= mask[lane];
  return bits != 0;
}

// All bits set is a NaN.
template <class V, class T> FLUXION_INLINE V except(const V& x, T pole) {
  using Mask = decltype(x == pole);
  return bits_as<V>(bits_as<Mask>(x) | (x == pole));
}
template <class V> FLUXION_INLINE V nonzero(const V& x) { return lanes::except(x, V{}); }

template <class V> FLUXION_INLINE V abs(const V& x) {
  using Mask = decltype(x == V{});
  return bits_as<V>(bits_as<Mask>(x) & ~bits_as<Mask>(-V{}));
}

#ifdef __x86_64__
#define FLUXION_SSE __attribute__((target("sse2")))
#define FLUXION_AVX __attribute__((target("avx")))
#define FLUXION_AVX2 __attribute__((target("avx2")))
#define FLUXION_AVX512 __attribute__((target("avx512f")))
#endif

// Defines name(V), which works lane by lane unless name_in_place has an overload for V. Vectors pass by
// reference between functions that are compiled for different processors.
#define FLUXION_LANE_BY_LANE(name)                                                                      \
  template <class V, class... Rest> FLUXION_INLINE void name##_in_place(V& x, const Rest&... rest) {         \
    for (size_t lane = 0; lane < sizeof x / sizeof x[0]; ++lane)                                             \
      x[lane] = libm::name(x[lane], rest[lane]...);                                                          \
  }                                                                                                          \
  template <class V, class... Rest> FLUXION_INLINE V name(const V& x, const Rest&... rest) {                 \
    V y = x;                                                                                                 \
    name##_in_place(y, rest...);                                                                             \
    return y;                                                                                                \
  }

} // namespace lanes
} // namespace fluxion
