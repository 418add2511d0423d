#pragma once

#include "frontend/evaluate/fold/dependents.hpp"
#include "frontend/evaluate/fold/fold.hpp"

namespace flx::frontend {

/// In the exported functions, replaces each call that needs compile-time algebra by its result, computed with
/// the parameters as symbols. `tainted` marks the globals that lead to such calls.
void resolve_exported_calls(Program& program, Evaluator& evaluator, const Dependents& tainted,
                            Folding& folding, Diagnostics& diagnostics);

} // namespace flx::frontend
