#pragma once

// The products that are made of kernels alone. The evaluator must hold the globals as they stand at the end
// of the file. Exports that are left out become warnings.

#include "driver/options.hpp"
#include "frontend/evaluate/evaluator.hpp"
#include "frontend/source/diagnostics.hpp"

namespace flx::driver {

/// These write `options.output`, and for a shared library the C header beside it.
void emit_header(const Options& options, frontend::Evaluator& evaluator, frontend::Diagnostics& diagnostics);
void emit_shared(const Options& options, frontend::Evaluator& evaluator, frontend::Diagnostics& diagnostics);

/// Writes `--depfile`, if it was given: `target` depends on every source file that was read.
void write_depfile(const Options& options, const frontend::Program& program, const std::string& target);

} // namespace flx::driver
