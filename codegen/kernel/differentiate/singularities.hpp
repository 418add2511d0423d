#pragma once

// The points at which the chain rule does not give the derivative, though there may be one.

#include "codegen/kernel/ir/graph.hpp"

namespace flx::kernel {

/// Conditions on the point, for one output.
struct Singularities {
  /// The chain rule may give a wrong number: a branch holds at this point but not beside it.
  Node patch;
  /// It may give NaN: a root is taken of zero.
  Node branch_point;
};

std::vector<Singularities> singularities_of(const Nodes& outputs, const Nodes& variables);

} // namespace flx::kernel
