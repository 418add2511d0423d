#pragma once

#include "runtime/number/rational.hpp"

#include <mpfr.h>

namespace flx {

/// Sets the bits that new intervals have, for the life of the object.
class Precision {
public:
  explicit Precision(long bits) : enclosing_(current) { current = bits; }
  ~Precision() { current = enclosing_; }
  Precision(const Precision&) = delete;
  Precision& operator=(const Precision&) = delete;

  static long bits() { return current; }

private:
  static inline long current = 64;
  long enclosing_;
};

/// Bounds that hold a real number for certain, by MPFR's directed rounding. An operation that cannot give
/// any (a division by an interval about 0, say) gives an interval that is not finite, and that spreads.
class Interval {
public:
  using Operation = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);

  Interval(int value = 0) : Interval(Rational(value)) {}
  Interval(const Rational& value);
  Interval(mpfr_srcptr lower, mpfr_srcptr upper);
  Interval(const Interval& other) : Interval(other.lower_, other.upper_) {}
  Interval(Interval&& other) noexcept;
  Interval& operator=(Interval other) noexcept;
  ~Interval();

  static Interval unknown();
  static Interval pi();
  static Interval euler_gamma();

  mpfr_srcptr lower() const { return lower_; }
  mpfr_srcptr upper() const { return upper_; }
  bool is_finite() const;
  bool is_zero() const;
  bool is_positive() const;
  bool is_negative() const;
  bool is_nonnegative() const;
  bool is_nonpositive() const;
  /// Whether 0 cannot be ruled out.
  bool contains_zero() const { return !is_positive() && !is_negative(); }
  bool is_point() const { return width().is_zero(); }
  /// From 0 to the distance between the ends.
  Interval width() const;
  /// Of a finite interval.
  Rational midpoint() const;
  double to_double() const;
  /// The floor, if the whole interval has one.
  std::optional<Rational> floor() const;
  /// The decimal with so many significant digits that the whole interval rounds to.
  std::optional<Rational> rounded(std::int64_t digits) const;
  /// With `error`'s greatest magnitude added on both sides.
  Interval widened(const Interval& error) const;

  /// The image under an MPFR function that is monotonic on this interval.
  Interval rising(Operation operation) const;
  Interval falling(Operation operation) const;

  friend Interval operator+(const Interval& a, const Interval& b);
  friend Interval operator*(const Interval& a, const Interval& b);
  friend Interval hull(const Interval& a, const Interval& b);
  friend Interval abs(const Interval& x);
  friend Interval pow(const Interval& x, std::int64_t exponent);

private:
  mpfr_t lower_;
  mpfr_t upper_;
};

Interval hull(const Interval& a, const Interval& b);
Interval operator-(const Interval& a);
Interval operator-(const Interval& a, const Interval& b);
Interval operator/(const Interval& a, const Interval& b);
Interval sqrt(const Interval& x);
Interval exp(const Interval& x);
Interval ln(const Interval& x);
Interval sin(const Interval& x);
Interval cos(const Interval& x);
Interval sinh(const Interval& x);
Interval cosh(const Interval& x);
Interval arctan2(const Interval& y, const Interval& x);

Rational exact_value(mpfr_srcptr number);
/// The nearest decimal with so many significant digits; a tie goes away from 0, as on paper.
Rational round_significant(const Rational& value, std::int64_t digits);

} // namespace flx
