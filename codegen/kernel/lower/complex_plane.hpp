#pragma once

#include "codegen/kernel/lower/context.hpp"
#include "runtime/expr/function.hpp"

#include <optional>

namespace flx::kernel {

/// Those of runtime/expr/functions/complex_plane.hpp that do not go by their definitions.
std::optional<Numeric> on_complex_plane(Context& context, const Function& function, const Numeric::Cells& x);

} // namespace flx::kernel
