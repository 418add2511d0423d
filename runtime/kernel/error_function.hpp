#pragma once

#include "runtime/kernel/complex.hpp"

namespace fluxion {

// Maclaurin's series near the imaginary axis, where its terms hardly cancel; Laplace's continued fraction
// elsewhere.
template <class T> Complex<T> error_function(const Complex<T>& z) {
  if (z.re < T(0))
    return -error_function(-z);
  const Complex<T> exponent = -(z * z);
  if (z.re > T(1.25)) {
    Complex<T> fraction = z;
    for (int k = 200; k > 0; --k)
      fraction = z + fraction.reciprocal() * (number<T>(k) / T(2));
    return -(exponent.exponential() * fraction.reciprocal()) / sqrt(pi<T>()) + T(1);
  }
  Complex<T> power = z;
  Complex<T> sum = z;
  for (int k = 1; power.size() > epsilon<T>() * sum.size(); ++k) {
    power = power * exponent / number<T>(k);
    sum = sum + power / number<T>(2 * k + 1);
  }
  return sum * (T(2) / sqrt(pi<T>()));
}

template <class T> T erfi(const T& x) {
  return exp(x * x) == infinity<T>() ? x * infinity<T>() : error_function(Complex<T>{T(0), x}).im;
}

template <class T> void complex_erf(const T& x, const T& y, T& re, T& im) {
  error_function(Complex<T>{x, y}).store(re, im);
}

} // namespace fluxion
