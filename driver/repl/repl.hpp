#pragma once

#include "driver/options.hpp"

namespace flx::driver {

/// Reads and evaluates until the input ends, and gives the status to end with.
int run_repl(const Options& options);

/// Prints the reference of the module that the options name.
int print_reference(const Options& options);

} // namespace flx::driver
