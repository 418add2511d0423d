#pragma once

#include "runtime/kernel/core.hpp"

namespace fluxion {

#ifndef FLUXION_MAX_DEPTH
#define FLUXION_MAX_DEPTH 10000
#endif

// Once a call is too deep, all later ones fail too: endless recursion that branches then ends at once.
inline bool enter_call(int& depth) {
  if (++depth <= FLUXION_MAX_DEPTH)
    return true;
  depth = 2 * FLUXION_MAX_DEPTH + 1;
  return false;
}

} // namespace fluxion
