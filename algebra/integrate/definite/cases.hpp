#pragma once

#include "algebra/integrate/definite/integral.hpp"

namespace flx::definite {

/// Calls `evaluate`, and again for each sign of any quantity that it finds Undecided, with the parameters
/// narrowed to match. Joins the outcomes in one formula where one serves, and otherwise with `if`.
Outcome by_cases(const Integral& integral, Evaluate evaluate);

} // namespace flx::definite
