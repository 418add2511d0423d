#pragma once

#include "codegen/kernel/differentiate/weight.hpp"
#include "codegen/kernel/ir/traverse.hpp"

namespace flx::kernel {

/// The derivative of a node by something that it is computed from directly.
struct Partial {
  Node source;
  Weight weight;
};

/// The partials of a real node by its operands (for a Result, those of its tuple) that are `active`.
std::vector<Partial> partials_of(Node node, const NodeSet& active);

/// The same for a result of a routine.
std::vector<Partial> call_partials(Node node, const NodeSet& active);

} // namespace flx::kernel
