#pragma once

// The ways to find zeros. Each gives `Zeros::unknown()`, or nothing, for a formula that is not of its kind.

#include "algebra/solve/zeros/zeros.hpp"

namespace flx::solving {

/// By rising degree. Rational coefficients must be those of an irreducible polynomial.
Zeros polynomial_zeros(Operands coefficients, const Search& search);
/// Every `w` with `w^degree = value`.
std::vector<Candidate> roots_of_degree(std::int64_t degree, const Expr& value, bool complex);
/// One square root, for a formula that is even in it.
Expr either_square_root(const Expr& value);

/// For a power whose exponent varies, and which is taken as an exponential.
void assume_positive_base(const Expr& base, const Search& search);

/// Where `inner`, a power or a call in which one operand varies, takes the value of the candidate.
Zeros invert(const Expr& inner, const Candidate& target, const Search& search);
/// Where `outer(u)` is 0 for `u = inner`.
Zeros zeros_of_composition(const Expr& outer, const Expr& u, const Expr& inner, const Search& search);

/// Takes the formula piece by piece.
std::optional<Zeros> zeros_in_pieces(const Expr& formula, const Search& search);

// These take a multiplied-out sum.
Zeros exponential_zeros(const Expr& formula, const Search& search);
Zeros logarithmic_zeros(const Expr& formula, const Search& search);
Zeros radical_zeros(const Expr& formula, const Search& search);
Zeros circular_zeros(const Expr& formula, const Search& search);
Zeros inverse_circular_zeros(const Expr& formula, const Search& search);

/// Certified roots of a formula without parameters.
Zeros numeric_zeros(const Expr& formula, const Search& search);
/// One root for each stretch on which a formula with parameters is monotonic.
Zeros monotonic_zeros(const Expr& formula, const Search& search);

} // namespace flx::solving
