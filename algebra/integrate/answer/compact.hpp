#pragma once

// Short ways to write rational functions.

#include "algebra/poly/univariate.hpp"

namespace flx::integration {

/// A product of irreducible factors, with the terms of each gathered by `x` or a parameter if that is
/// shorter.
Expr factor_by_factor(const Fraction& fraction, const Expr& x = 0);
/// Joins those factors of a product that are shorter multiplied out, like `(x - 1)*(x + 1)`.
Expr regroup(const Expr& formula);
/// The fraction times a product of radicals, which take in the factors that they can.
Expr factored(const Fraction& fraction, const Expr& x = 0, const Expr& radicals = 1);
/// The formula, or its factored form if that is shorter.
Expr shortest(const Expr& formula, const Expr& x = 0);

/// For a fraction that is known to be a polynomial, though radicals among its coefficients may hide that.
Univariate as_polynomial(const Fraction& fraction, const Expr& x);
/// Over the irreducible factors of the denominator, with their whole coefficients.
PartialFractions apart(const Fraction& fraction, const Expr& x);
Fraction sum_of(const PartialFractions& parts, const Expr& x);

/// The parts times the radicals: as one product or as a sum, with the polynomial in powers of `x` or of one
/// of the linear polynomials `centres`.
Expr compact(const PartialFractions& parts, const Expr& x, const Expr& radicals, List<Univariate> centres);
/// The same where a constant may be added.
Expr compact_but_for_constant(const PartialFractions& parts, const Expr& x, List<Univariate> centres);

/// The linear factors that are repeated in the numerator or stand in the denominator, highest powers first.
std::vector<Univariate> centres_of(const Fraction& fraction, const Expr& x);

} // namespace flx::integration
