#pragma once

#include "frontend/tree/program.hpp"

namespace flx::frontend {

/// Whether only the compiler can compute this node.
bool needs_algebra(const Node& node);

/// A mark on some globals that spreads to every global whose definitions read a marked one.
class Dependents {
public:
  explicit Dependents(const Program& program);

  void mark(const GlobalName& global);
  void mark_targets(const Statement& statement);
  bool has(const GlobalName& global) const { return marked_[global.index]; }
  bool is_read_by(const Statement& statement) const;

private:
  std::vector<std::vector<const GlobalName*>> readers_;
  std::vector<bool> marked_;
  bool any_marked_ = false;
};

} // namespace flx::frontend
