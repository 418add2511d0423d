#pragma once

// What `=` means in the first argument of `solve`, and after `?`.

#include "frontend/tree/program.hpp"

namespace flx::frontend {

/// A Subject whose own `=` and `\=` compare cell by cell: a matrix with 0, and a row with a column. Sides
/// whose shapes cannot agree are an error there, where elsewhere they are merely unequal.
const Node* as_equation(const Node& subject, Program& program);

} // namespace flx::frontend
