#pragma once

#include "codegen/kernel/ir/graph.hpp"
#include "runtime/support/function_ref.hpp"

namespace flx::kernel {

/// Whether runtime/kernel/exact.hpp has the node's operation.
bool has_exact_form(Node node);

/// A node that does the arithmetic of `root` again in fractions, and rounds once. It is NaN where that
/// overflows, or starts from a number that may have been rounded. `image` gives what to read for a node.
Node computed_exactly(Node root, FunctionRef<Node(Node)> image);

} // namespace flx::kernel
