#pragma once

// Running out of memory, in this code or in the C libraries below it, throws std::bad_alloc.

#include <cstddef>

namespace flx {

/// While one lives, GMP and MPFR throw on this thread where they would abort for want of memory. Blocks are
/// still those of `malloc`, and a host that has given GMP an allocator of its own keeps it.
class MemoryGuard {
public:
  MemoryGuard();
  ~MemoryGuard();
  MemoryGuard(const MemoryGuard&) = delete;
  MemoryGuard& operator=(const MemoryGuard&) = delete;

  static bool is_open();

private:
  bool is_outermost_;
  bool installed_ = false;
};

/// For a C library's allocator, on a thread with a MemoryGuard.
[[noreturn]] void throw_out_of_memory();

/// Repairs what a library was in the middle of when memory ran out. Call it on catching std::bad_alloc.
void recover_memory();

/// Memory that is in use. A line pays steps for the most that it has held, which bounds its memory too.
void hold_bytes(std::size_t bytes);
void release_bytes(std::size_t bytes);

/// Pays for reading a place anywhere in that memory, which is slower the more the line has held.
void pay_for_lookup();

/// `hold_bytes` for the life of an object.
class HeldBytes {
public:
  HeldBytes() = default;
  explicit HeldBytes(std::size_t bytes) { add(bytes); }
  ~HeldBytes();
  HeldBytes(const HeldBytes&) = delete;
  HeldBytes& operator=(const HeldBytes&) = delete;

  void add(std::size_t bytes);

private:
  std::size_t bytes_ = 0;
};

} // namespace flx
