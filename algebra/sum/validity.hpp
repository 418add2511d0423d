#pragma once

// Where the steps of a summation hold. A certificate is an identity of meromorphic functions, and so speaks
// of the terms themselves only where those are analytic and its values at the ends of the range are finite.

#include "algebra/sum/methods.hpp"

namespace flx::summing {

/// The conditions under which the formula has no value: its `singularities`, and whole arguments of gamma's
/// family that are too small. One may be True.
std::vector<Expr> gaps_of(const Expr& formula);
/// Assumes those away. False if that leaves nothing.
bool assume_has_value(const Expr& formula);

/// That a binomial in the term has a negative whole top at this index, and so is no quotient of gammas.
Expr leaves_gammas(const Expr& term, const Expr& k, const Expr& index);

/// That a divisor of the term, linear in the index, is 0 within the range.
Expr pole_within(const Expr& term, const Indices& indices);

/// The values of a whole number with a lower bound at which a condition on it alone holds, if they are few.
std::optional<std::vector<Rational>> whole_solutions(const Expr& condition, const Expr& n);

/// For an exception at which a closed form differs only by having no value. A line
/// that is only shown may omit it.
void assume_unless_shown(const Expr& exception);

} // namespace flx::summing
