#pragma once

namespace flx {

/// Lets the runtime put its open questions to compile-time algebra. Calling it again does no harm.
void install_algebra();

} // namespace flx
