#pragma once

#include "frontend/tree/reading.hpp"

namespace flx::frontend::euclidean {

void read(const Reading& reading);

} // namespace flx::frontend::euclidean
