#pragma once

#include "driver/options.hpp"
#include "frontend/source/diagnostics.hpp"
#include "frontend/tree/program.hpp"

namespace flx::driver {

/// Makes what `--emit` asks for from a program that has passed its checks, unless folding it finds errors.
void build(const Options& options, frontend::Program& program, frontend::Diagnostics& diagnostics);

} // namespace flx::driver
