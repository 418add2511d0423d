#pragma once

#include "frontend/tree/reading.hpp"

namespace flx::frontend::cxgraph {

void read(const Reading& reading);

} // namespace flx::frontend::cxgraph
