#pragma once

// Places each node in the innermost scope that holds all of its uses, which turns costly selects into
// branches.

#include "codegen/kernel/ir/traverse.hpp"

namespace flx::kernel {

/// Values that are computed together. Control may leave between stages.
struct Stage {
  Nodes roots;
  /// Whether it may be skipped for the next one.
  bool is_optional = false;
  /// A condition that holds from this stage on.
  Node fact;
};

/// Selects on one condition that become one `if`.
struct Branch {
  Node condition;
  Nodes selects;
  std::size_t first_side = 0; ///< The scope of `then`; that of `else` follows it.
  /// What its sides read from the scope that it is in.
  Nodes imports;
  std::size_t side_costs[2] = {0, 0};
};

class Schedule {
public:
  /// On SIMD lanes both sides of a branch usually run, so only far costlier ones are worth an `if`, and
  /// being inside one proves nothing about a lane.
  Schedule(const std::vector<Stage>& stages, bool on_lanes);

  const Nodes& nodes() const { return nodes_; }
  /// None for a select that stays an expression.
  const Branch* branch_of(Node select) const;
  /// What the stage shares with later ones, or would otherwise be skipped.
  const Nodes& shared_by(std::size_t stage) const { return shared_[stage]; }
  bool is_at_top_of(Node node, std::size_t stage) const {
    return places_.at(node).scope == stage_scopes_[stage];
  }
  /// Whether it has one use, and so stands in that use's scope.
  bool is_used_in_place(Node node) const;
  /// Whether a call is enabled wherever it stands.
  bool is_always_enabled(Node call) const { return always_enabled_.contains(call); }

private:
  struct Scope {
    std::size_t parent = 0;
    std::size_t depth = 0;
    Node fact;
    std::ptrdiff_t branch = -1;
  };
  struct Place {
    std::size_t scope = 0;
    /// The most branches that lie between it and a root. Selects of one height never need each other.
    std::size_t height = 0;
    std::vector<std::size_t> use_scopes;
  };

  void place(const std::vector<Stage>& stages, const NodeSet* worth_a_branch);
  void use(Node node, std::size_t scope, std::size_t height);
  std::size_t add_scope(std::size_t parent, Node fact, std::ptrdiff_t branch = -1);
  bool is_known(Node condition, std::size_t scope) const;
  void add_costs();
  void find_imports();

  bool on_lanes_;
  Nodes order_;
  Nodes nodes_;
  std::vector<Scope> scopes_;
  NodeMap<Place> places_;
  std::vector<Branch> branches_;
  NodeMap<std::size_t> branch_indices_;
  NodeSet always_enabled_;
  std::vector<std::size_t> stage_scopes_;
  std::vector<Nodes> shared_;
};

} // namespace flx::kernel
