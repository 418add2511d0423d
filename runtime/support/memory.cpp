#include "runtime/support/memory.hpp"

#include "runtime/support/line_memory.hpp"
#include "runtime/support/steps.hpp"

#include <gmp.h>
#include <mpfr.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <optional>
#include <utility>

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): GMP's own allocator.
extern "C" [[gnu::weak]] void* __gmp_default_allocate(std::size_t size);

namespace flx {
namespace {

struct Guarded {
  bool is_open = false;
  /// Given up when memory runs out, so that there is some to unwind and report with.
  void* reserve = nullptr;
  /// GMP frees a number's limbs before it asks for longer ones, and points to them until it has those. So
  /// the last block freed is kept back, for that number to free again if the request fails.
  void* last_freed = nullptr;
  mpfr_exp_t least_exponent = 0;
  mpfr_exp_t greatest_exponent = 0;
};

thread_local Guarded guarded;
constexpr std::size_t reserve_size = std::size_t{4} << 20;

void give_up_reserve() { std::free(std::exchange(guarded.reserve, nullptr)); }

void* gmp_reallocate(void* block, std::size_t /*old_size*/, std::size_t size) {
  void* const last_freed = std::exchange(guarded.last_freed, nullptr);
  void* moved = block == nullptr ? std::malloc(size) : std::realloc(block, size);
  // FLINT would reuse a short number that failed to grow as if it had grown.
  if (constexpr std::size_t short_number = 4096; moved == nullptr && size <= short_number) {
    give_up_reserve();
    moved = std::realloc(block, size);
  }
  if (moved == nullptr && guarded.is_open)
    throw_out_of_memory();
  if (moved == nullptr) {
    std::fputs("GNU MP: Cannot allocate memory\n", stderr);
    std::abort();
  }
  std::free(last_freed);
  return moved;
}

void* gmp_allocate(std::size_t size) { return gmp_reallocate(nullptr, 0, size); }

void gmp_free(void* block, std::size_t /*size*/) {
  std::free(guarded.is_open ? std::exchange(guarded.last_freed, block) : block);
}

std::int64_t held_bytes = 0;

struct Holding {
  std::int64_t at_start = 0;
  std::int64_t paid_for = 16 << 20; ///< Beyond that at the start. The first of it is free.
};

LineMemory<std::optional<Holding>>& holding() {
  static auto& memory = *new LineMemory<std::optional<Holding>>;
  if (!memory.read())
    memory.write() = Holding{held_bytes};
  return memory;
}

} // namespace

MemoryGuard::MemoryGuard() : is_outermost_(!guarded.is_open) {
  if (!is_outermost_)
    return;
  guarded = {true, std::malloc(reserve_size), nullptr, mpfr_get_emin(), mpfr_get_emax()};
  void* (*allocate)(std::size_t) = nullptr;
  mp_get_memory_functions(&allocate, nullptr, nullptr);
  installed_ = allocate == __gmp_default_allocate;
  if (installed_)
    mp_set_memory_functions(gmp_allocate, gmp_reallocate, gmp_free);
}

MemoryGuard::~MemoryGuard() {
  if (installed_)
    mp_set_memory_functions(nullptr, nullptr, nullptr);
  if (!is_outermost_)
    return;
  std::free(guarded.reserve);
  std::free(guarded.last_freed);
  guarded = {};
}

bool MemoryGuard::is_open() { return guarded.is_open; }

void throw_out_of_memory() {
  give_up_reserve();
  throw std::bad_alloc();
}

void recover_memory() {
  // A constant that was being computed is marked as known.
  mpfr_free_cache();
  if (!guarded.is_open)
    return;
  mpfr_set_emin(guarded.least_exponent);
  mpfr_set_emax(guarded.greatest_exponent);
  if (guarded.reserve == nullptr)
    guarded.reserve = std::malloc(reserve_size);
}

void hold_bytes(std::size_t bytes) {
  constexpr std::int64_t bytes_a_step = 16;
  const Holding line = *holding().read();
  held_bytes += static_cast<std::int64_t>(bytes);
  if (const std::int64_t steps = (held_bytes - line.at_start - line.paid_for) / bytes_a_step; steps > 0) {
    surcharge(static_cast<std::uint64_t>(steps));
    holding().write()->paid_for += steps * bytes_a_step;
  }
}

void pay_for_lookup() {
  // Two steps for each doubling past the processor's caches.
  const auto held =
      static_cast<std::uint64_t>(std::max<std::int64_t>(held_bytes - holding().read()->at_start, 0));
  surcharge(2 * static_cast<std::uint64_t>(std::bit_width(held >> 24U)));
}

void release_bytes(std::size_t bytes) { held_bytes -= static_cast<std::int64_t>(bytes); }

HeldBytes::~HeldBytes() { release_bytes(bytes_); }

void HeldBytes::add(std::size_t bytes) {
  hold_bytes(bytes);
  bytes_ += bytes;
}

} // namespace flx
