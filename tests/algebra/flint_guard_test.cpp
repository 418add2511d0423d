#include "algebra/flint_guard.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/memory.hpp"
#include "tests/support/catch.hpp"

#include <flint/flint.h>

namespace flx::test {

TEST_CASE("FLINT throws where it would abort") {
  const MemoryGuard memory;
  const FlintGuard flint;
  CHECK_THROWS_AS(flint_abort(), LimitExceeded);
}

} // namespace flx::test
