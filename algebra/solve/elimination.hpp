#pragma once

#include "algebra/solve/system.hpp"

namespace flx::solving {

/// Candidates that include every common zero of the formulas at which the `restrictions` hold. An unknown
/// that is free has itself as its value, and the list of free symbols is left empty.
SystemSolutions common_zeros(Operands formulas, Operands unknowns, Operands restrictions);

/// A condition on the parameters without which a square linear system has no solution. True for any other.
Expr solvable_if_singular(const Expr& condition, Operands unknowns);

} // namespace flx::solving
