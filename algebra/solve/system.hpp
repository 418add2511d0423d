#pragma once

// Equations in several unknowns.

#include "runtime/expr/expr.hpp"

namespace flx {

struct SystemSolution {
  /// One for each unknown.
  std::vector<Expr> values;
  /// Symbols in the values that may be anything in their ranges.
  std::vector<Expr> free;
  /// What those and the system's other symbols must satisfy.
  Expr condition = truth(true);
};

struct SystemSolutions {
  /// The constant ones come first, in the order of their values.
  std::vector<SystemSolution> solutions;
  /// False if there may be others.
  bool complete = true;
};

/// Solves equations and other conditions joined by `&`. Each unknown is real unless its symbol is complex.
SystemSolutions solve_system(const Expr& condition, Operands unknowns);

} // namespace flx
