#pragma once

// Roots that have no closed form.

#include "runtime/expr/function.hpp"

namespace flx {

class Interval;

namespace fn {
/// `root_of(formula, x, lower, upper)`: the only `x` from `lower` to `upper` at which the formula is 0.
/// The formula is continuous strictly between the bounds and changes sign at the root. A bound may be
/// infinite, or a point where the formula has no value. Imaginary bounds are the corners of a rectangle
/// about one root of a polynomial.
extern const Function root_of;
} // namespace fn

/// Of a call that is a root of its first argument in its second, by the implicit function theorem.
Expr derivative_of_root(Application x, const Expr& variable);

/// Bounds on a real `fn::root_of` at the working Precision, with its free symbols inside given bounds.
Box enclose_root_of(const Expr& call, Operands symbols, List<Box> values);

/// The rational of least denominator from `lower` to `upper`.
Rational simplest_between(const Rational& lower, const Rational& upper);

/// Short constants that lie in narrow bounds, such as `3/2`, `pi/4` or `ln(2)`. They are only guesses.
std::vector<Expr> constants_within(const Interval& bounds);

/// The exact value of one end of a finite interval.
Rational lower_end(const Interval& bounds);
Rational upper_end(const Interval& bounds);

} // namespace flx
