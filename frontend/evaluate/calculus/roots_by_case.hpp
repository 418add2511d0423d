#pragma once

// Sets of solutions that stay exact for every value of their parameters.

#include "algebra/solve/parameter_cases.hpp"
#include "frontend/evaluate/calculus/solution_sets.hpp"

namespace flx::frontend {

/// What solves an equation again, once some parameters have values or only the generic answer is wanted.
struct Solver {
  Value (*exactly)(const Equation&);
  Value (*generically)(const Equation&);
};

/// The elements of the set are formulas that pick the solutions that exist, in order and without repeats.
Value roots_by_case(const Equation& equation, std::vector<ParameterCase> cases, Solver solver);

/// Such a set as formulas in its parameters, for generated code.
struct SolutionListing {
  Layout layout;
  /// The isolated solutions: each has a value where its position is less than the count.
  std::vector<Value> points;
  Expr count;
  /// Families, intervals and what is unsolved, each with its whole condition.
  std::vector<SystemSolution> others;
  /// Where there are certainly none of the others.
  Expr is_finite;
  /// Whether the condition to be an element describes the set well enough to list it.
  bool is_region = false;
};

/// Nothing for a set that `roots_by_case` did not make.
std::optional<SolutionListing> listing_of(const Value& set);

/// Whether a formula holds a symbol that stands in for a parameter, whose value is put in later.
bool has_stand_ins(const Expr& formula, Operands except = {});

/// Whether an answer may leave out the exceptional values of the symbols in a formula, as it is only shown.
bool may_be_generic(const Expr& formula, Operands except = {});

/// Whether the first of two real solutions is proved not to exceed the second.
bool is_in_order(const Expr& first, const Expr& second);

} // namespace flx::frontend
