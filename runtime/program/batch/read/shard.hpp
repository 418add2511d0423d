#pragma once

#include "runtime/program/batch/options.hpp"
#include "runtime/program/batch/read/input.hpp"

#include <utility>

namespace flx::batch {

/// Where a shard starts and ends in a file that stands at its first row of data. The data is cut into equal
/// numbers of bytes, and a record belongs to the part in which it starts.
std::pair<std::uint64_t, std::uint64_t> shard_range(Input& input, Syntax syntax, Shard shard);

} // namespace flx::batch
