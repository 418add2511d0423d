#pragma once

namespace flx::frontend {

/// Adds `expand`, `factor` and `simplify`, and answers for determinants and inverses of symbolic matrices.
void install_forms();

} // namespace flx::frontend
