#pragma once

#include "runtime/kernel/lanes.hpp"

namespace fluxion {
namespace lanes {

// With FLUXION_LIBMVEC defined, these declare glibc's vector functions by their names in the vector ABI.
#if defined(FLUXION_LIBMVEC) && defined(__x86_64__) && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 235
#ifdef __clang__
// Clang passes wide vectors on the stack unless the whole file is compiled for AVX, whatever a function's
// target, so these put them in the registers where glibc expects them.
#define FLUXION_LIBMVEC_CALL(symbol, move, size)                                                             \
  "pushq %rdi;" move " (%rdi), %" size "mm0; call " symbol "@PLT; popq %rdi;" move " %" size                 \
  "mm0, (%rdi); ret"
#define FLUXION_LIBMVEC_1(name, target, V, prefix, suffix, move, size)                                       \
  target __attribute__((naked, nothrow)) inline void name##_in_place(V&) {                                   \
    __asm__(FLUXION_LIBMVEC_CALL(prefix "v_" #name suffix, move, size));                                     \
  }
#define FLUXION_LIBMVEC_2(name, target, V, prefix, suffix, move, size)                                       \
  target __attribute__((naked, nothrow)) inline void name##_in_place(V&, const V&) {                         \
    __asm__(move " (%rsi), %" size "mm1;" FLUXION_LIBMVEC_CALL(prefix "vv_" #name suffix, move, size));      \
  }
#else
#define FLUXION_LIBMVEC_1(name, target, V, prefix, suffix, move, size)                                       \
  target V name##_vector(V) __asm__(prefix "v_" #name suffix) __attribute__((const, nothrow));               \
  target inline void name##_in_place(V& x) { x = name##_vector(x); }
#define FLUXION_LIBMVEC_2(name, target, V, prefix, suffix, move, size)                                       \
  target V name##_vector(V, V) __asm__(prefix "vv_" #name suffix) __attribute__((const, nothrow));           \
  target inline void name##_in_place(V& x, const V& y) { x = name##_vector(x, y); }
#endif
using Doubles2 = Types<double, 16>::Vector;
using Doubles4 = Types<double, 32>::Vector;
using Doubles8 = Types<double, 64>::Vector;
using Floats4 = Types<float, 16>::Vector;
using Floats8 = Types<float, 32>::Vector;
using Floats16 = Types<float, 64>::Vector;
// clang-format off
#define FLUXION_VECTOR_FUNCTION(name, arity)                                                                 \
  FLUXION_LIBMVEC_##arity(name, FLUXION_SSE, Doubles2, "_ZGVbN2", "", "movups", "x")                         \
  FLUXION_LIBMVEC_##arity(name, FLUXION_AVX2, Doubles4, "_ZGVdN4", "", "vmovups", "y")                       \
  FLUXION_LIBMVEC_##arity(name, FLUXION_AVX512, Doubles8, "_ZGVeN8", "", "vmovups", "z")                     \
  FLUXION_LIBMVEC_##arity(name, FLUXION_SSE, Floats4, "_ZGVbN4", "f", "movups", "x")                         \
  FLUXION_LIBMVEC_##arity(name, FLUXION_AVX2, Floats8, "_ZGVdN8", "f", "vmovups", "y")                       \
  FLUXION_LIBMVEC_##arity(name, FLUXION_AVX512, Floats16, "_ZGVeN16", "f", "vmovups", "z")                   \
  FLUXION_LANE_BY_LANE(name)
// clang-format on
#else
#define FLUXION_VECTOR_FUNCTION(name, arity) FLUXION_LANE_BY_LANE(name)
#endif

} // namespace lanes
} // namespace fluxion
