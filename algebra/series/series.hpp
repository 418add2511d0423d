#pragma once

// Truncated series in a small positive quantity w. Exponents are any real constants, and coefficients may
// hold what grows more slowly than every power of w, such as ln(w).

#include "algebra/poly/fraction.hpp"
#include "runtime/support/function_ref.hpp"

namespace flx::series {

/// A formula that is too large to multiply out is one generator.
Fraction coefficient_of(const Expr& formula);

struct Term {
  Expr exponent;
  Fraction coefficient;
};

struct Series {
  std::vector<Term> terms;   ///< By rising exponent.
  std::optional<Expr> order; ///< The exponent from which terms are unknown; nothing if the series is exact.

  static Series monomial(const Fraction& coefficient, const Expr& exponent = 0);
  bool is_zero() const { return terms.empty() && !order; }
};

/// Thrown when the terms that were kept all cancelled. Try again with more.
struct NeedMoreTerms {};

/// Thrown when something could not be proved.
struct Undecided {
  std::optional<Expr> question; ///< A formula in parameters, if it is its sign that is needed.
};

/// Answers what arithmetic cannot, or throws Undecided.
class Oracle {
public:
  Oracle() = default;
  Oracle(const Oracle&) = delete;
  Oracle& operator=(const Oracle&) = delete;
  virtual ~Oracle() = default;

  /// The sign, realness and limit of a formula as w goes to 0.
  virtual int sign(const Expr& formula) = 0;
  virtual bool is_real(const Expr& formula) = 0;
  virtual Expr limit(const Expr& formula) = 0;
  virtual bool is_zero(const Fraction& coefficient) = 0;
  /// Called before dividing by a coefficient that is not 0.
  virtual void require_invertible(const Fraction& coefficient) = 0;
  /// Whether a formula that need not be real keeps away from the negative axis.
  virtual bool avoids_branch_cut(const Expr& formula) = 0;
};

/// `constant + small`, where `small` has only positive exponents.
struct Split {
  Fraction constant;
  Series small;
};

/// `leading*(1 + small)`.
struct Factored {
  Term leading;
  Series small;
};

/// Keeps a fixed number of terms of each result, and tracks the order to which it is right.
class Arithmetic {
public:
  Arithmetic(Oracle& oracle, std::size_t terms) : oracle_(oracle), terms_(terms) {}

  std::size_t terms() const { return terms_; }
  int compare(const Expr& a, const Expr& b) const;

  Series add(const Series& a, const Series& b) const;
  /// Leaves out the terms from `order` on.
  Series multiply(const Series& a, const Series& b, std::optional<Expr> order = std::nullopt) const;
  Series power(const Series& base, const Expr& exponent) const;
  /// The sum of `coefficient(k)*small^k`; asks for rising `k` from 0.
  Series compose(const Series& small, FunctionRef<Fraction(std::int64_t)> coefficient) const;

  /// Without leading terms that are 0 in disguise. Has a term unless it is exactly 0.
  Series with_true_leading_term(Series series) const;
  /// Nothing if the series grows.
  std::optional<Split> split(Series series) const;
  /// Of a series that is not 0.
  Factored factor(const Series& series) const;

private:
  std::optional<Expr> lesser(const std::optional<Expr>& a, const std::optional<Expr>& b) const;
  Series truncated(Series series) const;

  Oracle& oracle_;
  std::size_t terms_;
};

Series scaled(Series series, const Fraction& factor, const Expr& shift = 0);

} // namespace flx::series
