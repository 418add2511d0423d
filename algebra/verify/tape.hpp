#pragma once

#include "runtime/expr/function.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::verify {

/// A formula as a list of steps, operands first, for evaluating it many times.
struct Tape {
  struct Step {
    Expr node;
    /// Positions of earlier steps. Empty for a leaf, and for a call that binds a variable.
    std::vector<std::size_t> operands;
  };

  /// Calls of functions that are not `primitive` are replaced by their definitions, where they have any.
  Tape(const Expr& formula, bool (*primitive)(const Function&));

  std::vector<Step> steps;
  std::size_t result = 0;
};

} // namespace flx::verify
