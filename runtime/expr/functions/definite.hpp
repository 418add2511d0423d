#pragma once

// The definite integral as a formula.

#include "runtime/expr/function.hpp"
#include "runtime/support/hook.hpp"

namespace flx {

namespace fn {
/// `definite_integral(integrand, x, from, to)`, which binds `x`. Either bound may be infinite. With no closed
/// form it stays a call, even between constant bounds, so that `approx` can give any number of digits.
extern const Function definite_integral;
} // namespace fn

/// The exact value of a held `fn::definite_integral`. Throws MathError where it is proved to have none.
inline Hook<std::optional<Expr>(const Expr&)> definite_integral_hook;

/// A sum with its integrals of one integrand over adjoining intervals joined (6.40).
Expr join_integrals(const Expr& formula);

/// The formula as it is shown: each constant part that holds an integral becomes 15 certified digits.
Expr with_integrals_in_digits(const Expr& formula);

} // namespace flx
