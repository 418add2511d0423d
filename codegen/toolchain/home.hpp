#pragma once

#include <string>

namespace flx::toolchain {

/// The folder `lib/fluxc` that holds the runtime library, its headers and the standard library. It is found
/// from where this code was loaded, so that an installation can be moved. Empty if it is missing.
const std::string& home_folder();

} // namespace flx::toolchain
