#pragma once

#include "algebra/solve/system.hpp"

namespace flx::solving {

/// Candidates that include every common zero of the formulas at which the `restrictions` hold. An unknown
/// that is free has itself as its value, and the list of free symbols is left empty.
SystemSolutions common_zeros(Operands formulas, Operands unknowns, Operands restrictions);

} // namespace flx::solving
