#pragma once

#include "codegen/kernel/ir/graph.hpp"
#include "runtime/support/function_ref.hpp"

#include <unordered_set>

namespace flx::kernel {

using NodeSet = std::unordered_set<Node, NodeHash>;

/// What the roots are computed from, operands first. It does not enter routines.
Nodes reachable(const Nodes& roots);
inline Nodes reversed(const Nodes& nodes) { return {nodes.rbegin(), nodes.rend()}; }
/// Those of `order` (operands first) that are one of `variables` or are computed from one.
NodeSet dependents(const Nodes& order, const Nodes& variables);
/// How often each node is an operand or a root.
NodeMap<int> count_uses(const Nodes& roots);

/// Rebuilds the graph from the leaves up. `rule` takes a node and its new operands, and gives what
/// replaces it, or no node to keep its operation. Names carry over.
Nodes rewrite(const Nodes& roots, FunctionRef<Node(Node, const Nodes&)> rule);
Nodes substitute(const Nodes& roots, const NodeMap<Node>& replacements);
Nodes substitute(const Nodes& roots, const Nodes& variables, const Nodes& values);

/// In multiplications, roughly.
int cost_of(Node node);
std::size_t cost_of(const Nodes& roots);

/// A routine's outputs, then its initial values, then its condition.
Nodes body_of(const Routine& routine);
void set_body(Routine& routine, const Nodes& body);
/// The routines that the roots call, directly or not, in a fixed order.
std::vector<Routine*> called_routines(const Nodes& roots);

/// Turns what a routine's body reads from outside into parameters, after any that it has, and returns
/// the arguments to pass for them. Work that is the same at every step thereby leaves the routine.
Nodes capture(Routine& routine);

} // namespace flx::kernel
