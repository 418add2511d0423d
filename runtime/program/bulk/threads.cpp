#include "runtime/program/bulk/threads.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

namespace flx::bulk {

unsigned thread_count(unsigned requested) {
  if (requested != 0)
    return requested;
#ifdef __linux__
  // A scheduler such as Slurm gives a job only some of the machine's cores.
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return std::clamp<unsigned>(CPU_COUNT(&allowed), 1, max_threads);
#endif
  return std::clamp(std::thread::hardware_concurrency(), 1U, max_threads);
}

void run_on_threads(unsigned count, FunctionRef<void()> work) {
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto guarded_work = [&] {
    try {
      work();
    } catch (...) {
      if (!failed.exchange(true))
        failure = std::current_exception();
    }
  };
  std::vector<std::thread> threads;
  threads.reserve(count);
  try {
    while (threads.size() + 1 < count)
      threads.emplace_back(guarded_work);
  } catch (const std::system_error&) { // NOLINT(bugprone-empty-catch): those that started do all the work.
  }
  guarded_work();
  for (std::thread& thread : threads)
    thread.join();
  if (failure)
    std::rethrow_exception(failure);
}

void for_each_index(std::size_t size, unsigned threads, FunctionRef<void(std::size_t)> work) {
  std::atomic<std::size_t> next = 0;
  run_on_threads(std::min<std::size_t>(threads, size), [&] {
    for (std::size_t index = next++; index < size; index = next++)
      work(index);
  });
}

} // namespace flx::bulk
