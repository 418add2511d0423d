#pragma once

// Small structural questions about formulas.

#include "runtime/expr/expr.hpp"

namespace flx {

/// `a + b*i` with rational parts.
struct Gaussian {
  Rational re;
  Rational im;

  Expr formula() const;
  Gaussian operator*(const Gaussian& other) const;
};

std::optional<Gaussian> as_gaussian(const Expr& formula);

/// `2*(x + 1)` as `2*x + 2`; anything else as it is.
Expr spread_coefficient(const Expr& formula);

/// Whether the formula prints with a leading minus. Exactly one of `f` and `-f` does, unless `f` is 0.
bool looks_negative(const Expr& formula);

/// `r`, when the formula is `r*unit`. `unit` has no coefficient.
std::optional<Rational> multiple_of(const Expr& formula, const Expr& unit);

/// `slope*x + offset`, with both free of `x`.
struct Linear {
  Expr slope;
  Expr offset;
};

std::optional<Linear> as_linear(const Expr& formula, const Expr& x);

/// In all symbols together; calls count as constants.
Rational total_degree(const Expr& term);
/// The order in which terms print: by falling degree, then by name. Negative, zero or positive.
int compare_terms(const Expr& a, const Expr& b);
/// The order in which factors print.
int compare_factors(const Expr& a, const Expr& b);

} // namespace flx
