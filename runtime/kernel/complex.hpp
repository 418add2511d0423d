#pragma once

#include "runtime/kernel/core.hpp"

namespace fluxion {

template <class T> T pi() { return number<T>(3.14159265358979323846264338327950288L); }

template <class T> struct Complex {
  T re = T(0);
  T im = T(0);

  friend Complex operator-(const Complex& z) { return {-z.re, -z.im}; }
  friend Complex operator+(const Complex& a, const Complex& b) { return {a.re + b.re, a.im + b.im}; }
  friend Complex operator-(const Complex& a, const Complex& b) { return {a.re - b.re, a.im - b.im}; }
  friend Complex operator+(const Complex& a, const T& b) { return {a.re + b, a.im}; }
  friend Complex operator*(const Complex& a, const T& b) { return {a.re * b, a.im * b}; }
  friend Complex operator/(const Complex& a, const T& b) { return {a.re / b, a.im / b}; }
  friend Complex operator*(const Complex& a, const Complex& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }

  T size() const { return abs(re) + abs(im); }
  Complex conjugate() const { return {re, -im}; }
  Complex times_i() const { return {-im, re}; }
  Complex reciprocal() const {
    const Complex scaled = conjugate() / size();
    return scaled / (*this * scaled).re;
  }
  Complex exponential() const { return Complex{cos(im), sin(im)} * exp(re); }
  Complex logarithm() const { return {log(nonzero(hypot(re, im))), atan2(im + T(0), re)}; }
  void store(T& real, T& imaginary) const {
    real = re;
    imaginary = im;
  }
};

// On the negative axis the root is on the positive imaginary one, whatever the sign of the zero.
template <class T> void complex_sqrt(const T& x, const T& y, T& re, T& im) {
  const T modulus = hypot(x, y);
  const T larger = sqrt(modulus / T(2) + abs(x) / T(2));
  const T smaller = modulus == T(0) ? T(0) : y / (T(2) * larger);
  re = x >= T(0) ? larger : y < T(0) ? -smaller : smaller;
  im = x >= T(0) ? smaller : y < T(0) ? -larger : larger;
}

} // namespace fluxion
