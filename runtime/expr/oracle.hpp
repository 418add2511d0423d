#pragma once

// Questions about quantities that hold parameters, which the asker answers by assuming one case at a time.

#include "runtime/expr/expr.hpp"
#include "runtime/support/function_ref.hpp"

namespace flx {

/// Whether a condition with no connective holds. It throws if it cannot tell.
using CaseOracle = FunctionRef<bool(const Expr& condition)>;

/// The same for a condition that may be decided already.
bool is_so(const Expr& condition, CaseOracle holds);
/// Whether it is 0 just where its first operand is.
bool vanishes_with_operand(const Expr& quantity);
bool vanishes(const Expr& quantity, CaseOracle holds);
/// -1, 0 or 1, of a real quantity.
int sign_of(const Expr& quantity, CaseOracle holds);

} // namespace flx
