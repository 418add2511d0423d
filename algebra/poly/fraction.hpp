#pragma once

#include "algebra/poly/polynomial.hpp"

namespace flx {

/// A rational function in lowest terms, with a primitive denominator. Powers of radical generators are
/// reduced (`i^2` is -1 and `sqrt(x + 1)^2` is `x + 1`); no other relation among generators is known.
/// Division by 0 throws MathError.
class Fraction {
public:
  Fraction() = default;
  template <std::signed_integral Integer> Fraction(Integer value) : numerator_(value) {}
  Fraction(const Rational& value) : numerator_(value) {}
  Fraction(const Polynomial& numerator);
  Fraction(const Polynomial& numerator, const Polynomial& denominator);
  static Fraction generator(const Expr& formula) { return Polynomial::generator(formula); }

  const Polynomial& numerator() const { return numerator_; }
  const Polynomial& denominator() const { return denominator_; }
  bool is_zero() const { return numerator_.is_zero(); }
  bool is_one() const { return numerator_.is_one() && is_polynomial(); }
  bool is_polynomial() const { return denominator_.is_one(); }
  bool is_number() const { return numerator_.is_number() && is_polynomial(); }
  std::optional<Rational> to_number() const {
    return is_polynomial() ? numerator_.to_number() : std::nullopt;
  }
  /// One expanded polynomial over another.
  Expr formula() const;
  /// With both parts factored.
  Expr factored() const;

  std::vector<Expr> generators() const;
  bool has(const Expr& generator) const;
  /// That of the numerator less that of the denominator.
  std::int64_t degree(const Expr& generator) const;

  Fraction pow(std::int64_t exponent) const;
  /// The reciprocal, with constant radicals cleared from its denominator. That makes it canonical.
  Fraction inverse() const;
  /// The same value with this radical generator cleared from the denominator, where that is possible.
  Fraction rationalized(const Expr& radical) const;
  /// The same for every constant radical.
  Fraction rationalized() const;
  /// With the other generators held constant.
  Fraction derivative(const Expr& generator) const;
  Fraction compose(const Expr& generator, const Fraction& value) const;

  Fraction operator-() const;
  friend Fraction operator+(const Fraction& a, const Fraction& b);
  friend Fraction operator-(const Fraction& a, const Fraction& b);
  friend Fraction operator*(const Fraction& a, const Fraction& b);
  friend Fraction operator/(const Fraction& a, const Fraction& b);
  friend bool operator==(const Fraction& a, const Fraction& b);
  Fraction& operator+=(const Fraction& other) { return *this = *this + other; }
  Fraction& operator-=(const Fraction& other) { return *this = *this - other; }
  Fraction& operator*=(const Fraction& other) { return *this = *this * other; }
  Fraction& operator/=(const Fraction& other) { return *this = *this / other; }

private:
  static Fraction of_coprime(const Polynomial& numerator, const Polynomial& denominator);
  void cancel();
  void normalize();

  Polynomial numerator_;
  Polynomial denominator_ = 1;
};

/// Whether it is 0, or proved to be 0 by relations among its generators, like `sin(x)^2 + cos(x)^2 - 1`.
bool vanishes(const Fraction& fraction);

} // namespace flx
