#pragma once

namespace flx::frontend {

/// Adds `int`.
void install_integrals();

} // namespace flx::frontend
