#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// The exact value of an integral, which is infinite where it diverges to one side. Where it hangs on the
/// sign of a parameter it holds an `if`. Throws MathError (Indeterminate) where it is proved to have no
/// value, and gives nothing where no closed form is found.
std::optional<Expr> integrate_between(const Expr& integrand, const Expr& x, const Expr& from, const Expr& to);

/// Lets `fn::definite_integral` find exact values and certified digits.
void install_definite_integrals();

} // namespace flx
