#pragma once

// Functions on the whole complex plane, where a real argument is no special case.

#include "runtime/expr/function.hpp"

namespace flx::fn {

/// Like `ln` and the others, but with the principal value for a real argument outside the real domain.
extern const Function principal_ln, principal_arcsin, principal_arccos, principal_arccosh, principal_arctanh;

/// In (-pi, pi], and 0 at 0.
extern const Function arg;
/// `branch_turns(z, br)`: the whole turns that move `arg(z)` into (-pi, pi] + Re(br).
extern const Function branch_turns;
/// The branch is their last argument.
extern const Function argbr, logbr, powbr, sqrtbr, cbrtbr;
extern const Function loggamma, invgamma;

/// All of the above.
List<const Function*> complex_plane();

} // namespace flx::fn
