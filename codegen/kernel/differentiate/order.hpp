#pragma once

#include "codegen/kernel/differentiate/elimination.hpp"

namespace flx::kernel {

/// Orders in which to eliminate the inner vertices: forward, reverse and mixed ones, less those that a
/// count of their operations rules out.
std::vector<std::vector<std::size_t>> promising_orders(const LinearGraph& linear);

} // namespace flx::kernel
