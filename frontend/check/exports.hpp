#pragma once

#include "frontend/source/diagnostics.hpp"
#include "frontend/tree/program.hpp"

namespace flx::frontend {

/// Reports the unbound names in what the main module exports, and the operands whose types or shapes cannot
/// fit.
void check_exports(const Program& program, Diagnostics& diagnostics);

} // namespace flx::frontend
