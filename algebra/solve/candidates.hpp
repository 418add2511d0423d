#pragma once

#include "algebra/solve/solutions.hpp"
#include "algebra/solve/zeros/zeros.hpp"

namespace flx::solving {

/// The candidates of `equation` that satisfy `condition`, of which the equation is a part.
Solutions solve_by_candidates(const Expr& equation, const Expr& condition, const Search& search);

/// The condition for `x` to be in a span without indices.
Expr inside(const SolutionSpan& span, const Expr& x);

/// A condition on parameters in a short form, or True or False if it is decided.
Expr simplified_condition(const Expr& condition);

} // namespace flx::solving
