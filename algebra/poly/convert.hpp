#pragma once

// From formulas to polynomials. `formula()` leads back.

#include "algebra/poly/fraction.hpp"

namespace flx {

/// Everything that is not a sum, product or whole power becomes a generator, and its inside is left alone.
/// Exponents are taken apart: `euler^(2*x - 1)` is `(euler^x)^2/euler`, `2^(n + 1)` is `2*2^n`, `x^(5/2)` is
/// `x^2*sqrt(x)` and `sqrt(6)` is `sqrt(2)*sqrt(3)`. Throws MathError if a denominator turns out to be 0.
Fraction to_fraction(const Expr& formula);
/// The same for several formulas at once, which is quicker to compute with.
std::vector<Fraction> to_fractions(Operands formulas);
/// Nothing if it has a denominator.
std::optional<Polynomial> to_polynomial(const Expr& formula);

/// The same, but nothing unless `x` stands only as a generator of its own.
std::optional<Fraction> to_fraction_in(const Expr& formula, const Expr& x);

/// Like `to_fraction`, but `euler^(a + b)` is one generator: it may be small though `euler^a` is huge.
Fraction to_fraction_with_whole_exponents(const Expr& formula);
/// A formula as a polynomial in which a negative power is one of a generator of its own, `1/b`.
Polynomial to_polynomial_with_reciprocals(const Expr& formula);

} // namespace flx
