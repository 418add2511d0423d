#pragma once

#include <gmp.h>

#include <compare>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace flx {

/// An exact rational number: two machine words while it fits, GMP beyond. It remembers whether it is a
/// *decimal* (written with a point or computed from such a number); that changes only how it prints.
class Rational {
public:
  Rational() = default;
  template <std::signed_integral Integer> Rational(Integer value) { assign(value, 1); }
  Rational(std::int64_t numerator, std::int64_t denominator) { assign(numerator, denominator); }
  explicit Rational(mpz_srcptr value);
  explicit Rational(mpq_srcptr value);

  Rational(const Rational& other);
  Rational(Rational&& other) noexcept;
  Rational& operator=(Rational other) noexcept;
  ~Rational() {
    if (big_ != nullptr)
      release();
  }

  /// Reads `12`, `-1.5`, `6.02e23` or `2/3`.
  static std::optional<Rational> parse(std::string_view text);
  /// The exact value of a finite double.
  static Rational from_double(double value);

  bool is_zero() const { return big_ == nullptr && numerator_ == 0; }
  bool is_one() const { return big_ == nullptr && numerator_ == 1 && denominator_ == 1; }
  bool is_integer() const;
  bool is_even() const;
  bool is_odd() const { return is_integer() && !is_even(); }
  int sign() const;
  bool is_decimal() const { return decimal_; }
  Rational with_decimal(bool decimal) const;

  Rational numerator() const;
  Rational denominator() const;
  Rational abs() const;
  Rational floor() const;
  Rational ceil() const;
  Rational pow(std::int64_t exponent) const;
  /// The non-negative `degree`-th root of a non-negative number, when it is rational.
  std::optional<Rational> exact_root(std::int64_t degree) const;

  /// The value, when it is an integer that fits.
  std::optional<std::int64_t> to_int() const;
  /// Correctly rounded.
  double to_double() const;
  /// Writes the value into an initialised GMP rational.
  void to_gmp(mpq_ptr out) const;
  /// `-12` or `2/3`, whether a decimal or not.
  std::string to_string() const;
  /// The bits of the numerator or the denominator, whichever is longer.
  std::uint64_t bits() const;
  std::uint64_t hash() const;

  Rational operator-() const;
  friend Rational operator+(const Rational& a, const Rational& b);
  friend Rational operator-(const Rational& a, const Rational& b);
  friend Rational operator*(const Rational& a, const Rational& b);
  /// Throws MathError when `b` is zero.
  friend Rational operator/(const Rational& a, const Rational& b);
  Rational& operator+=(const Rational& other) { return *this = *this + other; }
  Rational& operator-=(const Rational& other) { return *this = *this - other; }
  Rational& operator*=(const Rational& other) { return *this = *this * other; }
  Rational& operator/=(const Rational& other) { return *this = *this / other; }
  friend bool operator==(const Rational& a, const Rational& b);
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b);

private:
  struct Big;
  class View;

  void assign(std::int64_t numerator, std::int64_t denominator);
  void release() noexcept;
  static Rational adopt(Big* big);
  static Rational combine(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& a,
                          const Rational& b);

  std::int64_t numerator_ = 0;
  std::int64_t denominator_ = 1;
  Big* big_ = nullptr;
  bool decimal_ = false;
};

/// The largest rational of which both are whole multiples.
Rational gcd(const Rational& a, const Rational& b);
Rational lcm(const Rational& a, const Rational& b);
/// `a` less the greatest whole multiple of `modulus`, with the sign of `modulus`.
Rational mod(const Rational& a, const Rational& modulus);

} // namespace flx
