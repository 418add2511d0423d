#pragma once

// A joint is a place where the rules of differentiation may fail: where a condition changes, `floor` steps,
// or the argument of `|u|` or of a root is 0.

#include "runtime/expr/placement.hpp"

namespace flx {

/// Which joints get a case of their own. A patched point always does, if it can be worked out.
enum class Joints : unsigned char {
  OfChoices, ///< Those of `if`, `min` and `max`. The others would put an `if` into a formula that has none.
  Integrand, ///< The same, but none is left as a deferred derivative, since single points do not count.
  Solvable,  ///< Of any kind, if they can be worked out.
  All,       ///< The others too, as deferred derivatives.
};

/// The derivative by `x`, with an `if` for each joint at which the rules give another value or none. If the
/// `destination`, which the symbols are about to take, is a joint of any kind, it is deferred until then.
Expr diff_across_joints(const Expr& formula, const Expr& x, Joints patched, const Placement& destination);

/// Works out the deferred derivatives, but for those that wait for one of the `pending` symbols.
Expr resolve_deferred(const Expr& formula, Operands pending);

} // namespace flx
