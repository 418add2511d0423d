#pragma once

#include "runtime/support/line_memory.hpp"
#include "runtime/value/collections/element_index.hpp"

#include <vector>

namespace flx {

/// How far the elements of a collection have been listed.
struct Search {
  std::vector<Value> found;
  ElementIndex seen;          ///< The same, where candidates may repeat.
  std::uint64_t position = 0; ///< Of the next candidate.
};

} // namespace flx
