#pragma once

#include "runtime/kernel/lanes.hpp"

namespace fluxion {
namespace lanes {

// A Kernel has `inputs`, `outputs`, and `run<T, Bytes>(in, out, count)` for a count that fills its vectors.
template <class T> using Run = void (*)(const T* const*, T* const*, size_t);
template <class T> constexpr size_t most_lanes = 64 / sizeof(T);

template <class V, class T> FLUXION_INLINE void fetch_next(T* array, size_t i, size_t count) {
#ifdef __GNUC__
  const size_t next = i + sizeof(V) / sizeof(T);
  __builtin_prefetch(array + (next < count ? next : i), 1, 2);
#endif
}

template <class Kernel, class T> void run_baseline(const T* const* in, T* const* out, size_t count) {
#if defined(__AVX512F__)
  Kernel::template run<T, 64>(in, out, count);
#elif defined(__AVX2__)
  Kernel::template run<T, 32>(in, out, count);
#else
  Kernel::template run<T, 16>(in, out, count);
#endif
}

#if defined(__GNUC__) && defined(__x86_64__)
template <class Kernel, class T> FLUXION_AVX2 void run_avx2(const T* const* in, T* const* out, size_t count) {
  Kernel::template run<T, 32>(in, out, count);
}
template <class Kernel, class T>
FLUXION_AVX512 void run_avx512(const T* const* in, T* const* out, size_t count) {
  Kernel::template run<T, 64>(in, out, count);
}
#endif

template <class Kernel, class T> Run<T> widest() {
#if defined(FLUXION_DISPATCH) && defined(__GNUC__) && defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f"))
    return run_avx512<Kernel, T>;
  if (__builtin_cpu_supports("avx2"))
    return run_avx2<Kernel, T>;
#endif
  return run_baseline<Kernel, T>;
}

// Whether lanes of T hold these exactly.
template <class T> bool hold(const int64_t* numbers, size_t count) {
  bool all = true;
  for (size_t i = 0; i < count; ++i)
    all &= fluxion::abs(static_cast<T>(numbers[i])) < whole_limit<T>();
  return all;
}

// Passes points through buffers, a few at a time: read(i, columns, lane), then write(i, columns, lane). The
// last point fills the spare lanes, so a result never depends on its place.
template <class Kernel, class T, class Read, class Write>
void run_staged(Run<T> run, size_t first, size_t end, const Read& read, const Write& write) {
  constexpr size_t width = most_lanes<T>;
  T columns[Kernel::inputs + Kernel::outputs][width];
  T* pointers[Kernel::inputs + Kernel::outputs];
  for (size_t k = 0; k < Kernel::inputs + Kernel::outputs; ++k)
    pointers[k] = columns[k];
  for (; first < end; first += width) {
    for (size_t lane = 0; lane < width; ++lane)
      read(first + lane < end ? first + lane : end - 1, pointers, lane);
    run(pointers, pointers + Kernel::inputs, width);
    for (size_t lane = 0; lane < width && first + lane < end; ++lane)
      write(first + lane, pointers + Kernel::inputs, lane);
  }
}

template <class Kernel, class T>
void run_arrays(Run<T> run, const T* const* in, T* const* out, size_t count) {
  const size_t whole = count - count % most_lanes<T>;
  run(in, out, whole);
  const auto read = [&](size_t i, T* const* columns, size_t lane) {
    for (size_t k = 0; k < Kernel::inputs; ++k)
      columns[k][lane] = in[k][i];
  };
  const auto write = [&](size_t i, T* const* columns, size_t lane) {
    for (size_t k = 0; k < Kernel::outputs; ++k)
      out[k][i] = columns[k][lane];
  };
  run_staged<Kernel>(run, whole, count, read, write);
}

} // namespace lanes
} // namespace fluxion
