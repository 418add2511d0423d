#pragma once

#include "codegen/kernel/ir/kernel.hpp"

namespace flx::kernel {

/// C++ that includes no standard header and defines `native::function_N`, a flx::NativeFunction, for kernel
/// N.
std::string print_native(const std::vector<Kernel>& kernels);

} // namespace flx::kernel
