#pragma once

#include "runtime/number/interval.hpp"

#include <utility>

namespace flx {

/// A rectangle that holds a complex number for certain. Functions take their principal values.
struct Box {
  Box(Interval real = 0, Interval imaginary = 0) : re(std::move(real)), im(std::move(imaginary)) {}
  Box(int value) : re(value) {}
  static Box unknown() { return {Interval::unknown(), Interval::unknown()}; }

  bool is_finite() const { return re.is_finite() && im.is_finite(); }
  /// Proved real, not merely close to it.
  bool is_real() const { return im.is_zero(); }
  bool contains_zero() const { return re.contains_zero() && im.contains_zero(); }
  Box times_i() const { return {-im, re}; }

  Interval re;
  Interval im;
};

Box operator+(const Box& a, const Box& b);
Box operator-(const Box& a, const Box& b);
Box operator-(const Box& a);
Box operator*(const Box& a, const Box& b);
Box operator/(const Box& a, const Box& b);
Interval abs(const Box& z);
Box pow(const Box& base, std::int64_t exponent);
Box pow(const Box& base, const Box& exponent);
Box sqrt(const Box& z);
Box exp(const Box& z);
Box ln(const Box& z);
Box sin(const Box& z);
Box cos(const Box& z);
// A real argument outside the real domain gives no bounds, as it has no value in Fluxion.
Box arcsin(const Box& z);
Box arctan(const Box& z);
Box arcsinh(const Box& z);
Box arccosh(const Box& z);
Box arctanh(const Box& z);

} // namespace flx
