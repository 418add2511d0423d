#pragma once

#include "codegen/kernel/ir/kernel.hpp"
#include "codegen/kernel/lower/interpreter.hpp"

namespace flx::kernel {

/// An exported function or constant, optimised. Throws NoNumericForm.
Kernel lower_export(const frontend::GlobalName& name, Globals globals);

} // namespace flx::kernel
