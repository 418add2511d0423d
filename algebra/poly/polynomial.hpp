#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

struct PolynomialData;

/// A polynomial over the rationals in any number of *generators*: symbols, or formulas such as `sin(x)`,
/// `euler^x` and `sqrt(2)`, which count as independent unknowns. (Fraction knows that `sqrt(2)^2` is 2.)
/// Polynomials in different generators mix freely. Values are immutable and cheap to copy. Operations
/// `spend`, and throw LimitExceeded before they start on what is hopeless. To read a formula, see
/// convert.hpp.
class Polynomial {
public:
  Polynomial() : Polynomial(Rational()) {}
  template <std::signed_integral Integer> Polynomial(Integer value) : Polynomial(Rational(value)) {}
  Polynomial(const Rational& value);
  explicit Polynomial(const PolynomialData& data);
  /// The formula as one unknown, whatever it is.
  static Polynomial generator(const Expr& formula);
  Polynomial(const Polynomial& other) noexcept;
  Polynomial& operator=(const Polynomial& other) noexcept;
  ~Polynomial();

  bool is_zero() const;
  bool is_one() const;
  bool is_number() const;
  std::optional<Rational> to_number() const;
  /// As a sum of terms.
  Expr formula() const;

  /// Those that occur in it.
  std::vector<Expr> generators() const;
  std::size_t term_count() const;
  /// With its coefficient. Terms are in falling lexicographic order.
  Polynomial term(std::size_t index) const;
  Rational leading_number() const;
  /// -1 for the zero polynomial.
  std::int64_t degree(const Expr& generator) const;
  std::int64_t total_degree() const;
  Polynomial coefficient(const Expr& generator, std::int64_t power) const;
  Polynomial leading_coefficient(const Expr& generator) const;
  /// By rising degree; empty for 0.
  std::vector<Polynomial> coefficients(const Expr& generator) const;

  /// The number that leaves coprime whole coefficients and a positive leading one when divided out.
  Rational content() const;
  Polynomial primitive_part() const;
  /// The gcd of the coefficients in one generator.
  Polynomial content(const Expr& generator) const;
  Polynomial primitive_part(const Expr& generator) const;

  Polynomial pow(std::int64_t exponent) const;
  /// With the other generators held constant.
  Polynomial derivative(const Expr& generator) const;
  Polynomial compose(const Expr& generator, const Polynomial& value) const;
  /// The quotient, if the division leaves no remainder.
  std::optional<Polynomial> divided_by(const Polynomial& divisor) const;
  std::optional<Polynomial> square_root() const;

  Polynomial operator-() const;
  friend Polynomial operator+(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator-(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  friend bool operator==(const Polynomial& a, const Polynomial& b);
  Polynomial& operator+=(const Polynomial& other) { return *this = *this + other; }
  Polynomial& operator-=(const Polynomial& other) { return *this = *this - other; }
  Polynomial& operator*=(const Polynomial& other) { return *this = *this * other; }

  const PolynomialData& data() const { return *data_.get(); }

private:
  Ref<PolynomialData> data_;
};

/// Where the division is known to leave no remainder.
Polynomial exact_quotient(const Polynomial& dividend, const Polynomial& divisor);
/// In n log n.
Polynomial sum_of(std::vector<Polynomial> terms);

/// Whether a generator is `i` or a root `b^(1/n)`.
bool is_radical_generator(const Expr& generator);

} // namespace flx
