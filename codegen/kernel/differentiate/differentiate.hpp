#pragma once

// Derivatives of the graph. Where an output has no value, neither have they.

#include "codegen/kernel/ir/graph.hpp"

namespace flx::kernel {

/// Row by row: a row for each output and a column for each variable.
Nodes jacobian(const Nodes& outputs, const Nodes& variables);

/// The same by the chain rule alone, and NaN at the single points where that does not hold.
Nodes regular_jacobian(const Nodes& outputs, const Nodes& variables);

/// Row by row. Mirror entries share their work, except at singular points, where they may differ.
Nodes hessian(Node output, const Nodes& variables);

} // namespace flx::kernel
