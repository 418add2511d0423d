#pragma once

#include "frontend/tree/reading.hpp"

namespace flx::frontend::fluxion {

/// Parses a file of Fluxion, gives its names their meanings and adds its statements to the program.
void read(const Reading& reading);

} // namespace flx::frontend::fluxion
