#pragma once

// The derivative at one point, by its definition. It holds where the rules of derivative.hpp do not: where
// pieces meet, at a patched point, and where a part such as `|v|` has no derivative but the whole has.

#include "runtime/expr/function.hpp"
#include "runtime/expr/placement.hpp"

namespace flx {

namespace fn {
/// `(formula, x, point)`: the derivative at the point. It is worked out once it holds no free symbol.
extern const Function slope_at;
} // namespace fn

/// The derivative by `x`, as a call of `slope_at` that waits for `x` to get a value.
Expr deferred_derivative(const Expr& formula, const Expr& x);

/// Works out a call of `slope_at`, with an `if` for each case of its parameters. Gives nothing if that would
/// take more than `most_cases` nested ones, or is beyond the methods. Throws Undefined if there is no
/// derivative. Where the formula has values on one side only, that side gives the slope.
std::optional<Expr> evaluate_slope(const Expr& call, int most_cases);

/// `slope`, with the value of the call in its place where the condition holds, if that differs. The condition
/// implies `place`, which may be empty.
std::optional<Expr> mend_slope(const Expr& slope, const Expr& call, const Expr& condition,
                               const Placement& place, int most_cases);

} // namespace flx
