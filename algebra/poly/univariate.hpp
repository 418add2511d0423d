#pragma once

#include "algebra/poly/fraction.hpp"

namespace flx {

/// A dense polynomial in one unnamed variable with Fractions as coefficients. Its algorithms are right over
/// `i` and other constant radicals too.
class Univariate {
public:
  Univariate() = default;
  template <std::signed_integral Integer> Univariate(Integer value) : Univariate(Fraction(value)) {}
  Univariate(const Fraction& constant) : Univariate(std::vector{constant}) {}
  /// By rising degree.
  explicit Univariate(std::vector<Fraction> coefficients);
  /// The generator must not be in the denominator.
  Univariate(const Fraction& polynomial, const Expr& generator);
  static Univariate monomial(const Fraction& coefficient, std::int64_t degree);

  bool is_zero() const { return coefficients_.empty(); }
  /// -1 for 0.
  std::int64_t degree() const { return static_cast<std::int64_t>(coefficients_.size()) - 1; }
  const std::vector<Fraction>& coefficients() const { return coefficients_; }
  /// 0 beyond the degree.
  Fraction operator[](std::int64_t power) const;
  Fraction leading() const { return (*this)[degree()]; }

  Fraction at(const Fraction& value) const;
  Fraction in(const Expr& generator) const { return at(Fraction::generator(generator)); }
  /// A sum of powers of `variable`, each with its own coefficient.
  Expr formula(const Expr& variable) const;

  Univariate monic() const;
  Univariate derivative() const;
  Univariate pow(std::int64_t exponent) const;
  Univariate compose(const Univariate& inner) const;

  Univariate operator-() const;
  friend Univariate operator+(const Univariate& a, const Univariate& b);
  friend Univariate operator-(const Univariate& a, const Univariate& b);
  friend Univariate operator*(const Univariate& a, const Univariate& b);
  /// The quotient and the remainder of `divide`.
  friend Univariate operator/(const Univariate& a, const Univariate& b);
  friend Univariate operator%(const Univariate& a, const Univariate& b);
  friend bool operator==(const Univariate& a, const Univariate& b) = default;
  Univariate& operator+=(const Univariate& other) { return *this = *this + other; }
  Univariate& operator-=(const Univariate& other) { return *this = *this - other; }
  Univariate& operator*=(const Univariate& other) { return *this = *this * other; }

private:
  std::vector<Fraction> coefficients_;
};

/// Nothing unless the formula is a polynomial in `x` with coefficients that are free of it.
std::optional<Univariate> to_univariate(const Expr& formula, const Expr& x);

struct Division {
  Univariate quotient;
  Univariate remainder;
};

Division divide(const Univariate& dividend, const Univariate& divisor);
/// Monic.
Univariate gcd(const Univariate& a, const Univariate& b);

/// `s*a + t*b = value`.
struct Combination {
  Univariate s;
  Univariate t;
  Univariate value;
};

/// The value is the monic gcd.
Combination extended_gcd(const Univariate& a, const Univariate& b);
/// The combination with the value `c` in which `s` has a lower degree than `b`, if the gcd divides `c`.
std::optional<Combination> solve_diophantine(const Univariate& a, const Univariate& b, const Univariate& c);

struct UnivariateFactor {
  Univariate base;
  std::int64_t exponent = 1;
};

/// Monic and coprime, one for each exponent that occurs, by rising exponent.
std::vector<UnivariateFactor> square_free_factors(const Univariate& polynomial);
/// Monic, coprime, and irreducible if the coefficients hold no radicals.
std::vector<UnivariateFactor> irreducible_factors(const Univariate& polynomial);

/// `numerator/base^exponent`, where the numerator has a lower degree than the base.
struct PartialFraction {
  Univariate numerator;
  Univariate base;
  std::int64_t exponent = 1;
};

struct PartialFractions {
  Univariate polynomial;
  std::vector<PartialFraction> fractions;
};

/// Of `numerator` over the product of `factors`, which are coprime.
PartialFractions partial_fractions(const Univariate& numerator, const std::vector<UnivariateFactor>& factors);
/// Over the irreducible factors of the denominator.
PartialFractions partial_fractions(const Fraction& fraction, const Expr& generator);

} // namespace flx
