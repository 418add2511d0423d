#pragma once

#include <algorithm>
#include <cstdio>
#include <ctime>

/// Prints the least processor time of a few runs, in seconds.
template <class Work> void print_best_time(const Work& work) {
  double best = 1e300;
  double total = 0;
  for (int run = 0; run < 20 && total < 1; ++run) {
    const std::clock_t start = std::clock();
    const auto result = work();
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    best = std::min(best, seconds);
    total += seconds;
  }
  std::printf("%g\n", best);
}
