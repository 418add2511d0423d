#pragma once

#include "codegen/kernel/ir/graph.hpp"

namespace flx::kernel {

/// The Jacobian `entries` that the chain rule gave, with those at singular points taken from series instead.
Nodes mended(const Nodes& outputs, const Nodes& variables, Nodes entries);

} // namespace flx::kernel
