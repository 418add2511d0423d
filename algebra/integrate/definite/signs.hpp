#pragma once

// Signs of quantities that may hold parameters. Each function throws Undecided, with the simplest quantity
// whose sign would help, rather than guess.

#include "algebra/integrate/definite/integral.hpp"

namespace flx::definite {

/// -1, 0 or 1.
int sign_of(const Expr& quantity);
/// The sign of `a - b`. Either may be infinite.
int compare(const Expr& a, const Expr& b);
/// The same without throwing.
std::optional<int> known_order(const Expr& a, const Expr& b);

/// False if the quantity is imaginary, or if no sign of a parameter would show it real.
bool is_real_quantity(const Expr& quantity);

/// A simple point strictly between `lower < upper`.
Expr point_between(const Expr& lower, const Expr& upper);

} // namespace flx::definite
