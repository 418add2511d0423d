#include "runtime/number/box.hpp"

namespace flx {

Box operator+(const Box& a, const Box& b) { return {a.re + b.re, a.im + b.im}; }
Box operator-(const Box& a, const Box& b) { return {a.re - b.re, a.im - b.im}; }
Box operator-(const Box& a) { return {-a.re, -a.im}; }

Box operator*(const Box& a, const Box& b) {
  if (a.is_real() && b.is_real())
    return a.re * b.re;
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

Box operator/(const Box& a, const Box& b) {
  if (b.is_real())
    return {a.re / b.re, a.im / b.re};
  return a * Box(b.re, -b.im) / Box(pow(b.re, 2) + pow(b.im, 2));
}

Interval abs(const Box& z) { return z.is_real() ? abs(z.re) : sqrt(pow(z.re, 2) + pow(z.im, 2)); }

Box pow(const Box& base, std::int64_t exponent) {
  if (base.is_real())
    return pow(base.re, exponent);
  if (exponent < 0)
    return 1 / pow(base, -exponent);
  if (exponent <= 1)
    return exponent == 1 ? base : Box(1);
  const Box half = pow(base * base, exponent / 2);
  return exponent % 2 == 0 ? half : half * base;
}

Box pow(const Box& base, const Box& exponent) { return exp(exponent * ln(base)); }

Box sqrt(const Box& z) {
  if (!z.is_real())
    return exp(ln(z) / 2);
  if (z.re.is_nonnegative())
    return sqrt(z.re);
  if (z.re.is_nonpositive())
    return {0, sqrt(-z.re)};
  const Interval reach = sqrt(abs(z.re));
  return {reach, reach};
}

Box exp(const Box& z) {
  const Interval length = exp(z.re);
  return z.is_real() ? Box(length) : Box(length * cos(z.im), length * sin(z.im));
}

Box ln(const Box& z) { return {ln(abs(z)), arctan2(z.im, z.re)}; }
Box sin(const Box& z) {
  return z.is_real() ? Box(sin(z.re)) : Box(sin(z.re) * cosh(z.im), cos(z.re) * sinh(z.im));
}
Box cos(const Box& z) {
  return z.is_real() ? Box(cos(z.re)) : Box(cos(z.re) * cosh(z.im), -(sin(z.re) * sinh(z.im)));
}

// The formulas off the real line are those of DLMF 4.23 and 4.37.

Box arcsin(const Box& z) {
  return z.is_real() ? Box(z.re.rising(mpfr_asin)) : -ln(z.times_i() + sqrt(1 - z * z)).times_i();
}

Box arctan(const Box& z) {
  return z.is_real() ? Box(z.re.rising(mpfr_atan))
                     : (ln(1 - z.times_i()) - ln(1 + z.times_i())).times_i() / 2;
}

Box arcsinh(const Box& z) { return z.is_real() ? Box(z.re.rising(mpfr_asinh)) : ln(z + sqrt(z * z + 1)); }
Box arccosh(const Box& z) {
  return z.is_real() ? Box(z.re.rising(mpfr_acosh)) : ln(z + sqrt(z + 1) * sqrt(z - 1));
}
Box arctanh(const Box& z) { return z.is_real() ? Box(z.re.rising(mpfr_atanh)) : (ln(1 + z) - ln(1 - z)) / 2; }

} // namespace flx
