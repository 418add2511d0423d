#pragma once

// Isolation of the roots of polynomials, by Arb.

#include "runtime/expr/expr.hpp"
#include "runtime/number/box.hpp"

namespace flx::verify {

/// Bounds on each root of a squarefree polynomial, given by rising degree, at the working Precision or
/// better. The real roots come first, in rising order, and their boxes are exactly real.
std::vector<Box> isolate_roots(List<Rational> coefficients);

/// The real roots of an irreducible polynomial of degree two or more, as `fn::root_of`, in rising order.
std::vector<Expr> real_roots_as_nodes(List<Rational> coefficients);
/// Its other roots.
std::vector<Expr> imaginary_roots_as_nodes(List<Rational> coefficients);

/// The coefficients by rising degree, if the formula is a multiplied-out polynomial over the rationals.
std::optional<std::vector<Rational>> rational_coefficients(const Expr& formula, const Expr& x);

/// Bounds on a `fn::root_of` whose bounds are imaginary.
std::optional<Box> enclose_complex_root(const Expr& call);

/// The variable of the roots that the compiler makes, so that equal roots are one node.
const Expr& root_variable();

} // namespace flx::verify
