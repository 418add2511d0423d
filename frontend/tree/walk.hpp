#pragma once

#include "frontend/tree/tree.hpp"

namespace flx {
struct Builtin;
}

namespace flx::frontend {

/// Visits a node and all below it, each once, parents first.
void for_each_node(const Node& root, FunctionRef<void(const Node&)> visit);
/// The same for a statement's node, domains and condition.
void for_each_node(const Statement& statement, FunctionRef<void(const Node&)> visit);

/// The built-in that a Call node calls by name, or null.
const Builtin* called_builtin(const Node& node);

/// Whether it is a call of `approx` by name, whose first argument is not computed beforehand.
bool approximates(const Node& node);

/// The globals that computing some others may read, with those themselves.
class Reach {
public:
  void add(const GlobalName& global);
  /// What the statement reads.
  void add(const Statement& statement);

  bool has(const GlobalName& global) const {
    return global.index < reached_.size() && reached_[global.index];
  }
  bool has_target_of(const Statement& statement) const;
  const std::vector<const GlobalName*>& globals() const { return order_; }

private:
  void mark(const GlobalName& global);
  void follow();

  std::vector<bool> reached_;
  std::vector<const GlobalName*> order_;
  std::size_t followed_ = 0;
};

} // namespace flx::frontend
