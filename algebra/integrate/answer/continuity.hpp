#pragma once

// Antiderivatives with fewer jumps where the integrand has none.

#include "algebra/integrate/answer/sample.hpp"

namespace flx::integration {

/// A function with the derivative of `arctan(argument)`. It is continuous if the argument is a linear
/// fraction of a tangent with numbers for coefficients, or a quotient whose numerator keeps its sign.
Expr steady_arctangent(const Expr& argument, const Domain& domain);

/// With multiples of `sign` added that cancel its jumps at the zeros of the linear factors inside `|...|` and
/// `sign(...)`, or a multiple of `floor` for those of a sine or cosine.
Expr without_jumps_at_kinks(const Expr& antiderivative, const Expr& x);

} // namespace flx::integration
