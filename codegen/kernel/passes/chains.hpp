#pragma once

// Sums and products seen as lists, for the passes that regroup them.

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/traverse.hpp"

namespace flx::kernel {

/// Knows which nodes of a body may be taken apart.
class Chains {
public:
  explicit Chains(const Nodes& roots);

  const Nodes& order() const { return order_; }
  /// Whether a node has one user, and no name or last digit that anything relies on.
  bool is_private(Node node) const;
  /// Whether a comparison or a rounding reads it, where an error in the last digit would become a large one.
  bool is_sensitive(Node node) const { return sensitive_.contains(node); }

  /// The terms of a sum, in order. `opens` says which private inner sums to take apart.
  std::vector<Signed> terms(Node sum, bool (*opens)(Node)) const;
  /// The sums that `terms` does not take apart as part of another.
  Nodes outermost_sums(bool (*opens)(Node)) const;
  /// The factors of a product, in order, with its private inner products taken apart.
  Nodes factors(Node product, bool open_shared = false) const;

private:
  bool opens_product(Node node, bool open_shared) const;

  Nodes order_;
  NodeMap<int> uses_;
  NodeSet sensitive_;
};

/// Whether the order of a sum's terms is free: differentiation made it, or nothing in it can cancel.
bool is_free_sum(Node sum);

Node sum_of(const std::vector<Signed>& terms);
/// Constants are multiplied together first.
Node product_of(Graph& graph, const Nodes& factors);

/// Replaces nodes by formulas that were built from their old operands, and so may hold other such nodes.
Nodes replace_deeply(const Nodes& roots, const NodeMap<Node>& replacements);

} // namespace flx::kernel
