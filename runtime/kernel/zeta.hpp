#pragma once

#include "runtime/kernel/gamma.hpp"

namespace fluxion {

template <class T> Complex<T> zeta(const Complex<T>& s) {
  if (s.re == T(1) && s.im == T(0))
    return {not_a_number<T>(), not_a_number<T>()};
  if (s.re > T(128))
    return {T(1)};
  if (s.im < T(0))
    return zeta(s.conjugate()).conjugate();
  if (s.re < T(-0.125)) {
    // The functional equation, with sin(pi s / 2) split so that nothing overflows.
    const Complex<T> mirrored = -s + T(1);
    const Complex<T> growth =
        log_gamma(mirrored) - mirrored * log(T(2) * pi<T>()) - s.times_i() * (pi<T>() / T(2));
    return growth.exponential() * one_minus_turn(s / T(2)).times_i() * zeta(mirrored);
  }
  return hurwitz_zeta(s, Complex<T>{T(1)},
                      [&](const Complex<T>& k) { return (s * -log(k.re)).exponential(); });
}

template <class T> T zeta(const T& s) { return zeta(Complex<T>{s}).re; }
template <class T> void complex_zeta(const T& x, const T& y, T& re, T& im) {
  zeta(Complex<T>{x, y}).store(re, im);
}

} // namespace fluxion
