#pragma once

#include "codegen/kernel/ir/graph.hpp"

namespace flx::kernel {

/// A partial derivative on its way through the chain rule: `coefficient * factor` where `guard` holds.
/// Elsewhere it is a zero that no infinity or NaN can spoil, so that the side of a branch that is not
/// taken never reaches a result. The coefficient stays apart, to be multiplied in once.
struct Weight {
  Rational coefficient;
  Node factor; ///< None stands for 1.
  Node guard;  ///< None stands for true.

  static Weight of(Node value);
  static Weight one(Node guard = {});
  bool is_zero() const { return coefficient.is_zero(); }
  /// Without the guard.
  Node value(Graph& graph) const;
  Node guarded_value(Graph& graph) const;
};

Weight operator*(const Weight& a, const Weight& b);
Weight add(Graph& graph, const Weight& a, const Weight& b);

} // namespace flx::kernel
