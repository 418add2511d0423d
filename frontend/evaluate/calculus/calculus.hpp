#pragma once

namespace flx::frontend {

/// Makes the built-ins of compile-time algebra known, and lets the runtime's operators consult it.
void install_calculus();

} // namespace flx::frontend
