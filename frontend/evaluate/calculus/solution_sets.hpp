#pragma once

// The solver's answers as sets of the language.

#include "algebra/solve/solutions.hpp"
#include "algebra/solve/system.hpp"
#include "runtime/value/value.hpp"

namespace flx::frontend {

/// How the values of the unknowns make one element.
struct Layout {
  std::vector<Expr> unknowns;
  Value element; ///< One of the unknowns, or a matrix of them, which may have blocks.

  static Layout of(const Expr& x) { return {{x}, x}; }
  Value with(Operands values) const;
};

struct Equation {
  Expr condition;
  Layout layout;
  std::vector<Value> domains; ///< One for each unknown.
};

/// The set of a symbol's range.
Value domain_of(const Expr& symbol);

/// The members of the domains that satisfy the condition, with nothing solved.
Value unsolved_set(const Expr& condition, const Layout& layout, Values domains);
Value unsolved_set(const Expr& condition, const Expr& x, const Value& domain);

/// The union of one set or more.
Value united(Values sets);

/// Nothing if intervals form a family that is not periodic.
std::optional<Value> set_of_spans(const std::vector<SolutionSpan>& spans, const Expr& x);
Value set_of_solutions(const std::vector<SystemSolution>& solutions, const Layout& layout);

/// Whether the set builders now being made come from the solver, which must then not be asked about them.
bool is_building_solutions();

} // namespace flx::frontend
