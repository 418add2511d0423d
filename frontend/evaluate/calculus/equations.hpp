#pragma once

#include "frontend/evaluate/calculus/solution_sets.hpp"

namespace flx::frontend {

/// The solutions for all but exceptional values of the parameters.
Value solve_generically(const Equation& equation);

/// `solve` and `rootOf`, and solving for set builders.
void install_equations();

} // namespace flx::frontend
