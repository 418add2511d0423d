#pragma once

namespace flx {

/// While one lives, FLINT and Arb throw where they would abort, on a thread that has a MemoryGuard:
/// std::bad_alloc for want of memory, and otherwise LimitExceeded. A host's own handlers are put back after.
class FlintGuard {
public:
  FlintGuard();
  ~FlintGuard();
  FlintGuard(const FlintGuard&) = delete;
  FlintGuard& operator=(const FlintGuard&) = delete;
};

} // namespace flx
