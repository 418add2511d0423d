#pragma once

namespace flx::frontend {

/// `solve` and `rootOf`, and solving for set builders.
void install_equations();

} // namespace flx::frontend
