#include "runtime/support/stack.hpp"

#include "runtime/support/limits.hpp"
#include "runtime/support/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

#include <cstddef>
#include <exception>

// Present only under AddressSanitizer, which must be told when the stack changes.
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void** saved, const void* bottom, std::size_t size);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void* saved, const void** old_bottom,
                                                   std::size_t* old_size);
}

namespace flx {
namespace {

// Address space only: pages are taken as they are touched.
constexpr std::size_t largest_stack = std::size_t{1} << 30;
constexpr std::size_t smallest_stack = std::size_t{16} << 20;
// Room for libraries that recurse without checking.
constexpr std::size_t reserve = std::size_t{4} << 20;

struct Task {
  FunctionRef<int()> work;
  int result = 0;
  std::exception_ptr failure;
};

thread_local Task* running = nullptr;
thread_local const char* lowest_frame = nullptr;

struct StackBounds {
  const void* bottom = nullptr;
  std::size_t size = 0;
};

void announce_departure(void** saved, StackBounds to) {
  if (__sanitizer_start_switch_fiber != nullptr)
    __sanitizer_start_switch_fiber(saved, to.bottom, to.size);
}

StackBounds announce_arrival(void* saved) {
  StackBounds from;
  if (__sanitizer_finish_switch_fiber != nullptr)
    __sanitizer_finish_switch_fiber(saved, &from.bottom, &from.size);
  return from;
}

void run_task() {
  const StackBounds caller = announce_arrival(nullptr);
  try {
    running->result = running->work();
  } catch (...) {
    running->failure = std::current_exception();
  }
  announce_departure(nullptr, caller);
}

} // namespace

int run_on_deep_stack(FunctionRef<int()> work) {
  if (running != nullptr)
    return work();
  std::size_t size = largest_stack;
  // Where address space is limited, most of it is for the heap.
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0)
    while (size > smallest_stack && size > space.rlim_cur / 4)
      size /= 2;
  const auto map = [&] {
    return mmap(nullptr, size, PROT_READ | PROT_WRITE,
                MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  };
  void* stack = map();
  while (stack == MAP_FAILED) {
    size /= 2;
    if (size < smallest_stack)
      throw std::bad_alloc();
    stack = map();
  }

  const MemoryGuard guard;
  Task task{work};
  ucontext_t caller;
  ucontext_t callee;
  getcontext(&callee);
  callee.uc_stack.ss_sp = stack;
  callee.uc_stack.ss_size = size;
  callee.uc_link = &caller;
  makecontext(&callee, run_task, 0);
  running = &task;
  lowest_frame = static_cast<const char*>(stack) + reserve;
  void* saved = nullptr;
  announce_departure(&saved, {stack, size});
  swapcontext(&caller, &callee);
  announce_arrival(saved);
  running = nullptr;
  lowest_frame = nullptr;
  munmap(stack, size);
  if (task.failure)
    std::rethrow_exception(task.failure);
  return task.result;
}

void check_stack() {
  if (lowest_frame != nullptr && static_cast<const char*>(__builtin_frame_address(0)) < lowest_frame)
    throw LimitExceeded("this is nested too deeply to compute");
}

} // namespace flx
