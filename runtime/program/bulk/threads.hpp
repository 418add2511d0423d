#pragma once

#include "runtime/support/function_ref.hpp"

#include <cstddef>

namespace flx::bulk {

constexpr unsigned max_threads = 256;

/// `requested`, or for 0 the cores that this process may use.
unsigned thread_count(unsigned requested);

/// Runs `work` on up to `count` threads, this one among them, and rethrows the first exception.
void run_on_threads(unsigned count, FunctionRef<void()> work);

/// Calls `work` for every index below `size`, each on whichever thread is free.
void for_each_index(std::size_t size, unsigned threads, FunctionRef<void(std::size_t)> work);

} // namespace flx::bulk
