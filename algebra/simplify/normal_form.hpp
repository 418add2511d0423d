#pragma once

// Rewrites that leave generators with as few relations among them as we can manage. Each keeps the value
// wherever the formula has one.

#include "algebra/poly/fraction.hpp"

namespace flx {

enum class Magnitudes : unsigned char { Avoid, Use };

/// `ln(argument)` as a sum over the positive factors; with magnitudes, over all real factors.
Expr split_logarithm(const Expr& argument, Magnitudes magnitudes);
/// `base^exponent` as a product over the factors of the base that cannot be negative, and the rest.
Expr split_power(const Expr& base, const Expr& exponent);
/// A call of `gamma`, `digamma` or `polygamma` with `steps` added to its argument, and what makes up for
/// that.
Expr shift_argument(const Expr& call, std::int64_t steps);
/// The same with the argument's number brought between 0 and 1, if it is near. Any other node as it is.
Expr with_least_shift(const Expr& node);

/// Writes `euler^x` as the square of `euler^(x/2)` if that occurs too, and the like for other powers.
Fraction in_finest_roots(const Fraction& fraction);

/// In `ln`, `euler^x`, radicals, and `sin` and `cos` of independent angles, with canonical arguments.
Fraction normal_form(const Expr& formula);

} // namespace flx
