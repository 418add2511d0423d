#pragma once

#include <cstddef>

namespace flx {

/// How many open conditions the current computation is inside of.
std::size_t open_condition_depth();

} // namespace flx
