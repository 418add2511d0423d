#pragma once

#include "runtime/kernel/complex.hpp"

namespace fluxion {

template <class T> T euler_gamma() { return number<T>(0.577215664901532860606512090082402431L); }

// Whether the terms of the series for E1 hardly cancel. Elsewhere its continued fraction is quick.
template <class T> bool suits_series(const Complex<T>& z) { return hypot(z.re, z.im) + z.re < T(2.5); }

template <class T> Complex<T> e1_by_fraction(const Complex<T>& z) {
  Complex<T> fraction = z + T(321);
  for (int k = 160; k > 0; --k)
    fraction = z + number<T>(2 * k - 1) - fraction.reciprocal() * number<T>(k * k);
  return (-z).exponential() * fraction.reciprocal();
}

// Ein(z) = E1(z) + gamma + log(z), which has no branch cut.
template <class T> Complex<T> entire_integral(const Complex<T>& z) {
  if (!suits_series(z))
    return e1_by_fraction(z) + euler_gamma<T>() + z.logarithm();
  Complex<T> power = z;
  Complex<T> sum = z;
  for (int k = 2; power.size() > epsilon<T>() * sum.size(); ++k) {
    power = power * z / number<T>(-k);
    sum = sum + power / number<T>(k);
  }
  return sum;
}

// Real on the negative axis.
template <class T> Complex<T> exponential_integral(const Complex<T>& z) {
  const T side = T(z.im > T(0) ? 1 : z.im < T(0) ? -1 : 0);
  if (!suits_series(-z))
    return Complex<T>{T(0), side * pi<T>()} - e1_by_fraction(-z);
  Complex<T> logarithm = z.logarithm();
  if (z.im == T(0) && z.re < T(0))
    logarithm.im = T(0);
  return logarithm + euler_gamma<T>() - entire_integral(-z);
}

template <class T> Complex<T> sine_integral(const Complex<T>& z) {
  return (entire_integral(-z.times_i()) - entire_integral(z.times_i())).times_i() / T(2);
}

template <class T> Complex<T> cosine_integral(const Complex<T>& z) {
  const Complex<T> turned = z.times_i();
  if (z.re > T(0) && !suits_series(turned) && !suits_series(-turned))
    return (e1_by_fraction(turned) + e1_by_fraction(-turned)) / T(-2);
  return z.logarithm() + euler_gamma<T>() - (entire_integral(turned) + entire_integral(-turned)) / T(2);
}

template <class T> T exponential_integral(const T& x) {
  return exp(x) == infinity<T>() ? infinity<T>() : exponential_integral(Complex<T>{x}).re;
}
template <class T> T sine_integral(const T& x) { return sine_integral(Complex<T>{x}).re; }
template <class T> T cosine_integral(const T& x) {
  return x > T(0) ? cosine_integral(Complex<T>{x}).re : not_a_number<T>();
}

template <class T> void complex_exponential_integral(const T& x, const T& y, T& re, T& im) {
  exponential_integral(Complex<T>{x, y}).store(re, im);
}
template <class T> void complex_sine_integral(const T& x, const T& y, T& re, T& im) {
  sine_integral(Complex<T>{x, y}).store(re, im);
}
template <class T> void complex_cosine_integral(const T& x, const T& y, T& re, T& im) {
  cosine_integral(Complex<T>{x, y}).store(re, im);
}

} // namespace fluxion
