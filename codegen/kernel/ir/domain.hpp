#pragma once

// Where nodes have values. Whatever leaves an operand out, as `0*x` and a derivative do, keeps its domain.
// The parameters of a kernel or a routine count as numbers.

#include "codegen/kernel/ir/graph.hpp"

namespace flx::kernel {

/// Sorted conditions that all hold where the node has a value. Where one fails, the node is NaN.
const Nodes& domain_of(Node node);
/// Whether the node is NaN wherever `zero` is 0, as far as its form shows.
bool fails_at_zero_of(Node node, Node zero);
/// The condition that `source` has a value, or true if one of `users` is NaN anyway where it has none.
Node lost_domain(Node source, const Nodes& users);
/// `value`, and NaN where `source` is.
Node where_defined(Node source, Node value);

} // namespace flx::kernel
