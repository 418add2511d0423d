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

// Two registers at a time hide the latency of each, and fill cache lines. Only Clang splits such vectors
// well.
#ifdef __clang__
template <int Bytes> constexpr int doubled = Bytes < 64 ? 2 * Bytes : Bytes;
#else
template <int Bytes> constexpr int doubled = Bytes;
#endif

template <class Part, class V> FLUXION_INLINE Part part_of(const V& x, size_t offset) {
  Part part;
  __builtin_memcpy(&part, reinterpret_cast<const char*>(&x) + offset, sizeof part);
  return part;
}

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
// defines the form for a vector that has no overload of its own, and the one for several registers of
// `Bytes`.
#define FLUXION_LANE_BY_LANE(name)                                                                           \
  template <class V, class... Rest> FLUXION_INLINE void name##_in_place(V& x, const Rest&... rest) {         \
    for (size_t lane = 0; lane < sizeof x / sizeof x[0]; ++lane)                                             \
      x[lane] = libm::name(x[lane], rest[lane]...);                                                          \
  }                                                                                                          \
  template <int Bytes, class V, class... Rest>                                                               \
  FLUXION_INLINE void name##_in_parts(V& x, const Rest&... rest) {                                           \
    using Part = typename Types<decltype(+x[0]), Bytes>::Vector;                                             \
    for (size_t offset = 0; offset < sizeof x; offset += Bytes) {                                            \
      Part part = part_of<Part>(x, offset);                                                                  \
      name##_in_place(part, part_of<Part>(rest, offset)...);                                                 \
      __builtin_memcpy(reinterpret_cast<char*>(&x) + offset, &part, Bytes);                                  \
    }                                                                                                        \
  }

} // namespace lanes
} // namespace fluxion
