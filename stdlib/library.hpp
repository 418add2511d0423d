#pragma once

#include "frontend/check/load.hpp"

namespace flx::stdlib {

/// The standard library of the installation whose folder `lib/fluxc` is `home`.
frontend::Library library_in(const std::string& home);

} // namespace flx::stdlib
