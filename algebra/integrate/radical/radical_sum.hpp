#pragma once

// Formulas as sums of rational functions times radicals. Here a radical is anything with a rational
// logarithmic derivative: `sqrt(x + 1)`, `|x|`, `x^n` and `euler^arctan(x)`.

#include "algebra/integrate/rational/hermite.hpp"

namespace flx::integration {

struct RadicalTerm {
  Fraction rational;
  Expr radicals; ///< 1 for a rational term.
};

/// Unlike terms, with square roots cleared from denominators.
std::optional<std::vector<RadicalTerm>> as_radical_sum(const Expr& formula, const Expr& x);
/// The formula, if it is rational in disguise.
std::optional<Fraction> as_rational(const Expr& formula, const Expr& x);

/// `radicals = rational*y`, where `y` has no whole power of a polynomial in it. If `growth` is 0, `y` is
/// constant between the zeros of the polynomials, as `|x|/x` is.
struct Radical {
  Fraction rational;
  Expr y;
  Growth growth;
};

std::optional<Radical> normalize_radicals(const Expr& radicals, const Expr& x);

/// A function with `y^index = power`, a polynomial with no `index`-th power in it.
struct Curve {
  Expr y;
  std::int64_t index;
  Fraction power;
};

std::optional<Curve> curve_of(const Radical& radical, const Expr& x);

} // namespace flx::integration
