#pragma once

#include "frontend/tree/program.hpp"

#include <set>

namespace flx::frontend::fluxion {

/// The locals that a formula reads, directly or through `where` names, and the globals.
struct Uses {
  std::set<const Local*> locals;
  std::set<std::string> globals;

  explicit Uses(const Node& formula);
};

/// `diff(a^2, x) where a := x + 1` must see `a` change with `x`. So those of the `where` names in scope that
/// depend on the varied locals are computed again before the formula.
const Node* recomputing_wheres(const Node* formula, const std::vector<const Local*>& varied,
                               const std::vector<const Local*>& in_scope, Program& program);

} // namespace flx::frontend::fluxion
