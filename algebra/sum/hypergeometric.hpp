#pragma once

// Terms whose ratio `t(k + 1)/t(k)` is a rational function of `k`.

#include "algebra/poly/univariate.hpp"

namespace flx::summing {

/// `multiplier*kernel`, where the kernel is a product of powers and gammas.
struct Group {
  Fraction multiplier;
  Expr kernel;

  Expr formula() const { return multiplier.factored() * kernel; }
};

/// A summand as hypergeometric terms of which no two have a rational ratio, and the rest.
struct Groups {
  std::vector<Group> hypergeometric;
  std::vector<Expr> others;
};

Groups group_terms(const Expr& summand, const Expr& k);
/// `term(k + 1)/term(k)`, if that is rational.
std::optional<Fraction> term_ratio(const Expr& term, const Expr& k);
/// A product as `base^k*rest`.
std::pair<Expr, Expr> split_geometric(const Expr& term, const Expr& k);
Fraction shifted(const Fraction& fraction, const Expr& k, const Fraction& shift);
/// With gammas, factorials and binomials whose arguments differ by integers written by one gamma.
Expr with_joined_gammas(const Expr& formula);

/// The integer `j` with `a(k) = b(k + j)`, for monic polynomials.
std::optional<std::int64_t> shift_between(const Univariate& a, const Univariate& b);

/// A ratio as `scale*top(k)/bottom(k)*rational(k + 1)/rational(k)`, where `top` and `bottom` are monic and no
/// factor of one is a shift of a factor of the other.
struct ReducedRatio {
  Fraction scale;
  Univariate top;
  Univariate bottom;
  Fraction rational;
};

ReducedRatio reduce_ratio(const Fraction& ratio, const Expr& k);

/// How a term grows: as `scale^k*k^power*(k!)^excess`.
struct Growth {
  Expr scale;
  Expr power;
  std::int64_t excess = 0;
};

Growth growth_of(const Fraction& ratio, const Expr& k);

/// `sum(weights[i]*multipliers[i])*t = G(k + 1) - G(k)` for `G = certificate*t`. The first weight is 1.
struct Telescoper {
  std::vector<Fraction> weights;
  Fraction certificate;
};

/// Gosper's algorithm with Zeilberger's unknown weights (Petkovšek, Wilf and Zeilberger, A = B, chapters 5
/// and 6), for the term `t` with this ratio.
std::optional<Telescoper> gosper(const Fraction& ratio, const std::vector<Fraction>& multipliers,
                                 const Expr& k);

/// One more than the greatest integer root of the numerator or the denominator, and at least `least`.
Rational beyond_integer_roots(const Fraction& fraction, const Expr& k, const Rational& least);

} // namespace flx::summing
