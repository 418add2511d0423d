#pragma once

// Values that are computed from whole numbers alone, and so are expected to be exact.

#include "codegen/kernel/ir/graph.hpp"

namespace flx::kernel {

/// Sets `counting` and `bound` from those of the operands.
void classify_counting(NodeData& data);

/// The whole number of which the node is the square root or its negative, or none.
Node whole_radicand(Node node);
/// Whether it is too small to cancel a number that was rounded.
bool is_small(Node node);
/// Whether it is a fraction that is rounded more than once, and so may miss a whole number that it equals.
bool is_rounded_twice(Node node);
/// Whether comparing the two needs their exact difference.
bool compares_by_difference(Node a, Node b);

} // namespace flx::kernel
