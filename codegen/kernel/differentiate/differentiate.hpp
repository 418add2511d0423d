#pragma once

// Derivatives of the graph. Where an output is undefined because no clause holds, so are they.

#include "codegen/kernel/ir/graph.hpp"

namespace flx::kernel {

/// Row by row: a row for each output and a column for each variable.
Nodes jacobian(const Nodes& outputs, const Nodes& variables);

/// Row by row. Mirror entries are the same node.
Nodes hessian(Node output, const Nodes& variables);

} // namespace flx::kernel
