#pragma once

namespace flx::frontend {

/// Adds `defInt`.
void install_definite_integral();

} // namespace flx::frontend
