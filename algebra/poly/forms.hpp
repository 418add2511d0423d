#pragma once

// Polynomial forms of formulas. They may widen a formula's domain, and never change a value.

#include "runtime/expr/expr.hpp"

namespace flx {

/// Multiplies out products and positive whole powers of sums, inside calls and other powers too.
Expr expand(const Expr& formula);
/// One expanded polynomial over another, in lowest terms. The insides of calls are left alone.
Expr cancel(const Expr& formula);
/// A product of powers of polynomials that are irreducible over the rationals.
Expr factor(const Expr& formula);
/// Over a common denominator, with nothing multiplied out and so with only plain common factors cancelled.
Expr together(const Expr& formula);

struct Quotient {
  Expr numerator;
  Expr denominator;
};

/// Those of `together(formula)`.
Quotient as_quotient(const Expr& formula);
inline Expr numerator(const Expr& formula) { return as_quotient(formula).numerator; }
inline Expr denominator(const Expr& formula) { return as_quotient(formula).denominator; }

/// By rising degree, and empty for 0. Nothing unless the formula is a polynomial in `x`.
std::optional<std::vector<Expr>> coefficients_in(const Expr& formula, const Expr& x);

/// `result`, with its coefficients marked as decimals if `source` has a decimal in it.
Expr with_decimals_of(const Expr& source, const Expr& result);

} // namespace flx
