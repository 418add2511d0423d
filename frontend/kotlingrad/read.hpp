#pragma once

#include "frontend/tree/reading.hpp"

namespace flx::frontend::kotlingrad {

void read(const Reading& reading);

} // namespace flx::frontend::kotlingrad
