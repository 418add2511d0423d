#pragma once

// Forms of formulas in `sin` and `cos`, and in `sinh` and `cosh`.

#include "algebra/poly/fraction.hpp"

namespace flx {

/// `tan`, `sech` and the like as quotients.
Expr in_sines_and_cosines(const Expr& formula);

enum class Angles : unsigned char {
  Largest, ///< The largest of which all others are sums of multiples.
  Single,  ///< The same, but with no whole coefficient: `x` rather than `2*x`.
};

/// Applies the addition formulas until only such angles are left.
Expr expand_angles(const Expr& formula, Angles angles = Angles::Largest);

enum class Squares : unsigned char { OfSines, OfCosines };

/// Removes one kind of square by Pythagoras' identity.
Fraction without_squares(const Fraction& fraction, Squares removed);
/// Turns products and powers of sines and cosines into sums of them.
Expr combine_angles(const Polynomial& polynomial);

} // namespace flx
