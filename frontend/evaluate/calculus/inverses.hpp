#pragma once

namespace flx::frontend {

/// `\f` for functions that a program defines.
void install_inverses();

} // namespace flx::frontend
