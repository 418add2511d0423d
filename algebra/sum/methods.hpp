#pragma once

// What the parts of this folder offer each other.

#include "algebra/sum/hypergeometric.hpp"
#include "runtime/support/math_error.hpp"

namespace flx::summing {

/// Thrown where it is proved that the partial sums or products have no limit.
struct Oscillation : MathError {
  explicit Oscillation(const std::string& reason) : MathError(ErrorKind::Indeterminate, reason) {}
};

/// The integers `k` from `from` to `to`.
struct Indices {
  Expr k;
  Expr from;
  Expr to;
};

/// The terms from `first` up to but not including `end`, added or multiplied one by one.
Expr first_terms(const Function& repetition, const Expr& term, const Expr& k, const Rational& first,
                 const Rational& end);

std::optional<Expr> finite_sum(const Expr& term, const Indices& indices);
std::optional<Expr> finite_product(const Expr& term, const Indices& indices);
/// `from` is a number.
std::optional<Expr> endless_sum(const Expr& term, const Indices& indices);
std::optional<Expr> endless_product(const Expr& term, const Indices& indices);

/// `to` may be infinite, and then the sum must converge.
std::optional<Expr> rational_sum(const Fraction& term, const Indices& indices);
/// A sum whose term depends on the symbol in its upper bound too.
std::optional<Expr> sum_by_recurrence(const Group& term, const Indices& indices);
/// The sum of a convergent hypergeometric series.
std::optional<Expr> hypergeometric_series(const Group& term, const Indices& indices);

/// A closed form and where it is the sum.
struct Conditional {
  Expr value;
  Expr condition = truth(true);
};

/// `1/(k + a)^s` and its alternating form for any `s`, and `sin(a*k)/k^s` where that is a polynomial in `a`.
std::optional<Conditional> dirichlet_series(const Expr& term, const Indices& indices);

/// A weight and a formula in `k`: a term of a sum, or an exponent and a base.
using Weighted = std::pair<Expr, Expr>;
/// Parts `F` such that the given parts amount to `F(k + 1)` less `F(k)`, if shifted copies cancel.
std::optional<std::vector<Weighted>> telescope(const std::vector<Weighted>& parts, const Expr& k);

/// `infinity` or `-infinity` if comparison with a divergent series proves it. Throws Oscillation if the terms
/// alternate and do not shrink.
std::optional<Expr> divergent_sum(const Expr& term, const Indices& indices);
/// An index from which on the term is real and has no gap, if that is known. Throws Undefined at a gap.
std::optional<Rational> regular_from(const Expr& term, const Indices& indices);
/// The term without a factor `(-1)^k`, if it has one.
std::optional<Expr> without_alternation(const Expr& term, const Expr& k);

/// The sum or the product of two closed forms, with their cases outermost.
Expr join_cases(const Function& repetition, const Expr& a, const Expr& b);
/// The shortest of a few forms, with gammas joined.
Expr neat(const Expr& formula);
/// With digamma and gamma of constants reduced by their recurrences and reflections.
Expr with_special_values(const Expr& formula);

} // namespace flx::summing
