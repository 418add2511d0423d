// Loops over kernels of other shared libraries, so that no call is inlined or left out.

#include <chrono>
#include <cstddef>

namespace {

template <class Work> double seconds(std::size_t rounds, const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  for (std::size_t round = 0; round < rounds; ++round)
    work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

} // namespace

extern "C" double time_points(void (*run)(const double*, double*), const double* in, std::size_t stride,
                              double* out, std::size_t points, std::size_t rounds) {
  return seconds(rounds, [&] {
    for (std::size_t point = 0; point < points; ++point)
      run(in + point * stride, out);
  });
}

extern "C" double time_arrays(void (*run)(const double* const*, double* const*, std::size_t),
                              const double* const* in, double* const* out, std::size_t points,
                              std::size_t rounds) {
  return seconds(rounds, [&] { run(in, out, points); });
}
