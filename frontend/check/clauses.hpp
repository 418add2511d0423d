#pragma once

#include "frontend/source/diagnostics.hpp"
#include "frontend/tree/program.hpp"

namespace flx::frontend {

/// Reports each clause that the clauses before it are proved to leave nothing for.
void check_clauses(const Program& program, Diagnostics& diagnostics);

} // namespace flx::frontend
