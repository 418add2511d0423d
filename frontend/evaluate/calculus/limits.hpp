#pragma once

#include "runtime/value/transformation.hpp"

namespace flx::frontend {

/// Adds `limit`.
void install_limits();

/// A formula in one variable that has no value outside the domain that it was declared or written with.
struct Restricted {
  Expr formula;
  Expr variable; ///< Knows no bounds, so it may leave the domain.
};

Restricted restricted(const Expr& formula, const Opened& opened, const Expr& point);

} // namespace flx::frontend
