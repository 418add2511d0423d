#pragma once

// Calls with symbols for arguments, from Fluxion or from an executable's command line. Where the symbols
// leave a loop's length open, the call stays as it is written. Its derivatives do too, until they are taken
// at a point: the function then runs again, and the point decides every condition.

#include "runtime/value/operators.hpp"

namespace flx::doubles {

/// What a call of `function` gives, whose body is `compute`.
Value enter(const Value& function, Values arguments, Deferred compute);

/// The condition of a branch. It may stay open inside `enter`; elsewhere that is Undefined.
Expr decide_branch(const Expr& condition);
/// The condition of a loop.
bool decide_loop(const Expr& condition);

} // namespace flx::doubles
