#pragma once

#include "runtime/kernel/complex.hpp"
#include "runtime/kernel/integers.hpp"

namespace fluxion {

// B2, B4, ..., B18.
constexpr long double bernoulli[] = {1.0L / 6,       -1.0L / 30, 1.0L / 42,      -1.0L / 30,    5.0L / 66,
                                     -691.0L / 2730, 7.0L / 6,   -3617.0L / 510, 43867.0L / 798};

// 1 - exp(2 pi i z), without cancellation near the integers.
template <class T> Complex<T> one_minus_turn(const Complex<T>& z) {
  const T decay = T(-2) * pi<T>() * z.im;
  const T half = pi<T>() * (z.re - floor(z.re + T(0.5)));
  return {T(2) * sin(half) * sin(half) - expm1(decay) * cos(T(2) * half), -exp(decay) * sin(T(2) * half)};
}

// The branch that is continuous off the negative axis, and from above on it. Stirling's series.
template <class T> Complex<T> log_gamma(Complex<T> z) {
  if (z.im < T(0))
    return log_gamma(z.conjugate()).conjugate();
  const T log_tau = log(T(2) * pi<T>());
  if (z.re < T(0))
    return (z + T(-0.5)).times_i() * pi<T>() + log_tau - one_minus_turn(z).logarithm() - log_gamma(-z + T(1));
  Complex<T> sum;
  for (; z.re < T(12) && z.im < T(12); z = z + T(1))
    sum = sum - z.logarithm();
  sum = sum + (z + T(-0.5)) * z.logarithm() - z + log_tau / T(2);
  const Complex<T> inverse = z.reciprocal();
  Complex<T> power = inverse;
  for (int k = 1; k <= 9; ++k, power = power * inverse * inverse)
    sum = sum + power * number<T>(bernoulli[k - 1] / (2 * k * (2 * k - 1)));
  return sum;
}

template <class T> T gamma(const T& x) {
  if constexpr (Traits<T>::builtin)
    return libm::tgamma(nonzero(x));
  else // A series at a pole has no logarithm.
    return x < T(0.5) && x > T(-20) ? fluxion::gamma(x + T(1)) / x
                                    : log_gamma(Complex<T>{x}).exponential().re;
}

template <class T> void complex_log_gamma(const T& x, const T& y, T& re, T& im) {
  log_gamma(Complex<T>{x, y}).store(re, im);
}

template <class T> void complex_gamma(const T& x, const T& y, T& re, T& im) {
  if (Traits<T>::builtin && y == T(0))
    Complex<T>{fluxion::gamma(x)}.store(re, im);
  else
    log_gamma(Complex<T>{x, y}).exponential().store(re, im);
}

template <class T> T binomial(const T& n, T k) {
  const auto is_whole = [](const T& x) { return x == floor(x); };
  if (is_whole(k) && is_whole(n) && n >= T(0) && n - k < k)
    k = n - k;
  if (is_whole(k) && k < T(2000)) {
    T product = T(k < T(0) ? 0 : 1) + T(0) * n; // NaN if n is.
    for (T j = T(1); j <= k; j = j + T(1)) {
      const T factor = n - k + j;
      // Cancelling first keeps a result exact that T can hold.
      const bool cancels =
          is_whole(n) && abs(product) < whole_limit<T>() && !(abs(product * factor) < whole_limit<T>());
      const T common = cancels ? fluxion::gcd(abs(product), j) : T(1);
      product = cancels ? product / common * (factor / (j / common)) : product * factor / j;
    }
    return product;
  }
  if (is_whole(n - k) && n < k && !(is_whole(n) && n < T(0)))
    return T(0);
  const auto log_factorial = [](const T& x) { return log_gamma(Complex<T>{x + T(1)}); };
  return (log_factorial(n) - log_factorial(k) - log_factorial(n - k)).exponential().re;
}

// The sum over k = 0, 1, ... of power(a + k), a fixed multiple of (a + k)^-s, by the Euler-Maclaurin
// formula. For s = 1 it is the finite part.
template <class T, class Power>
Complex<T> hurwitz_zeta(const Complex<T>& s, Complex<T> a, const Power& power) {
  const T start = T(14) + T(2) * s.size();
  if (!(start - a.re < T(1000000)))
    return {not_a_number<T>(), not_a_number<T>()};
  Complex<T> sum;
  for (; a.re < start; a = a + T(1))
    sum = sum + power(a);
  const Complex<T> inverse = a.reciprocal();
  const Complex<T> last = power(a);
  const bool harmonic = s.re == T(1) && s.im == T(0);
  sum = sum + last / T(2) + last * a * (harmonic ? -a.logarithm() : (s + T(-1)).reciprocal());
  Complex<T> term = last * s * inverse / T(2);
  for (int k = 1; k <= 9; ++k) {
    sum = sum + term * number<T>(bernoulli[k - 1]);
    term = term * (s + number<T>(2 * k - 1)) * (s + number<T>(2 * k)) * inverse * inverse /
           number<T>((2 * k + 1) * (2 * k + 2));
  }
  return sum;
}

template <class T> Complex<T> polygamma(const T& order, const Complex<T>& z) {
  if (!(order >= T(0) && order < T(2000) && order == floor(order)))
    return {not_a_number<T>(), not_a_number<T>()};
  if (z.im < T(0))
    return polygamma(order, z.conjugate()).conjugate();
  if (order == T(0) && z.re < T(0))
    return polygamma(order, -z + T(1)) + (one_minus_turn(z).reciprocal() * T(2) + T(-1)).times_i() * pi<T>();
  // Each term carries the sign and the factorial, which alone could overflow.
  return hurwitz_zeta(Complex<T>{order + T(1)}, z, [&](const Complex<T>& a) {
    const Complex<T> inverse = a.reciprocal();
    Complex<T> power = -inverse;
    for (T j = T(1); j <= order; j = j + T(1))
      power = power * inverse * -j;
    return power;
  });
}

template <class T> T polygamma(const T& order, const T& x) { return polygamma(order, Complex<T>{x}).re; }

template <class T> void complex_polygamma(const T& order, const T& x, const T& y, T& re, T& im) {
  polygamma(order, Complex<T>{x, y}).store(re, im);
}

} // namespace fluxion
