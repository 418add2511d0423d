#pragma once

#include "algebra/solve/solutions.hpp"
#include "runtime/value/value.hpp"

namespace flx::frontend {

/// The real solutions where the parameters satisfy a condition and none of the earlier ones.
struct ParameterCase {
  Expr condition;
  std::vector<SolutionSpan>
      spans; ///< Without indices. The whole line, with a condition on the unknown, is an unsolved case.
};

/// A set of solutions that stays exact for every value of a function's parameters: its elements are formulas
/// that pick the roots that exist, in rising order.
Value roots_by_case(std::vector<ParameterCase> cases, const Expr& x);

/// Whether a formula holds a symbol that stands in for a parameter, whose value is put in later.
bool has_stand_ins(const Expr& formula, Operands except = {});

/// Whether the first of two real solutions is proved not to exceed the second.
bool is_in_order(const Expr& first, const Expr& second);

} // namespace flx::frontend
