#pragma once

// The solver's answers as sets of the language.

#include "algebra/solve/solutions.hpp"
#include "algebra/solve/system.hpp"
#include "runtime/value/value.hpp"

namespace flx::frontend {

/// How the values of the unknowns make one element.
enum class Layout : unsigned char { Scalar, Row, Column };

/// The members of the domains that satisfy the condition, with nothing solved.
Value unsolved_set(const Expr& condition, Operands unknowns, Values domains);

/// The union of one set or more.
Value united(Values sets);

/// Nothing if intervals form a family that is not periodic.
std::optional<Value> set_of_spans(const std::vector<SolutionSpan>& spans, const Expr& x);
Value set_of_solutions(const std::vector<SystemSolution>& solutions, Layout layout);

/// Whether the set builders now being made come from the solver, which must then not be asked about them.
bool is_building_solutions();

} // namespace flx::frontend
