#include "algebra/flint_guard.hpp"

#include "runtime/support/limits.hpp"
#include "runtime/support/memory.hpp"

#include <flint/flint.h>

#include <cstdlib>

// What `flint_set_abort` sets, for which FLINT has no getter.
extern "C" [[gnu::weak]] decltype(&flint_abort) abort_func;

namespace flx {
namespace {

struct {
  void* (*allocate)(std::size_t) = nullptr;
  void* (*allocate_zeros)(std::size_t, std::size_t) = nullptr;
  void* (*reallocate)(void*, std::size_t) = nullptr;
  void (*free)(void*) = nullptr;
  decltype(&flint_abort) abort = nullptr;
} host;

int guards = 0;

void* checked(void* block) {
  if (block == nullptr && MemoryGuard::is_open())
    throw_out_of_memory();
  return block;
}

// FLINT's type for these has the attribute in this spelling.
__attribute__((noreturn)) void plain_abort() { std::abort(); }

__attribute__((noreturn)) void give_up() {
  if (MemoryGuard::is_open())
    throw LimitExceeded("this is beyond what FLINT can compute");
  host.abort();
  std::abort();
}

} // namespace

FlintGuard::FlintGuard() {
  if (guards++ > 0)
    return;
  __flint_get_memory_functions(&host.allocate, &host.allocate_zeros, &host.reallocate, &host.free);
  __flint_set_memory_functions(
      [](std::size_t size) { return checked(host.allocate(size)); },
      [](std::size_t count, std::size_t size) { return checked(host.allocate_zeros(count, size)); },
      [](void* block, std::size_t size) { return checked(host.reallocate(block, size)); }, host.free);
  host.abort = &abort_func != nullptr ? abort_func : plain_abort;
  flint_set_abort(give_up);
}

FlintGuard::~FlintGuard() {
  if (--guards > 0)
    return;
  __flint_set_memory_functions(host.allocate, host.allocate_zeros, host.reallocate, host.free);
  flint_set_abort(host.abort);
}

} // namespace flx
