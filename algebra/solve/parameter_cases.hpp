#pragma once

// Solutions for all values of the parameters, and not only for generic ones.

#include "algebra/solve/system.hpp"
#include "runtime/support/function_ref.hpp"

namespace flx {

/// The solutions where the parameters satisfy a condition and none of the earlier ones.
struct ParameterCase {
  Expr condition;
  std::vector<SystemSolution> solutions;
  /// If not, the one solution has all unknowns free, and the equation as its condition.
  bool is_solved = true;
};

/// Runs the method, and runs it again at each exception that it records (cases/assumptions.hpp). The last
/// case is the generic one. `domain` gives the condition for values to be allowed.
std::vector<ParameterCase> solve_by_cases(const Expr& condition, Operands unknowns,
                                          FunctionRef<Expr(Operands values)> domain,
                                          FunctionRef<SystemSolutions(const Expr& condition)> method);

} // namespace flx
