#pragma once

namespace flx::frontend {

/// Adds `taylor`, `maclaurin` and `series`.
void install_series();

} // namespace flx::frontend
