#pragma once

#include "runtime/kernel/series.hpp"

namespace fluxion {

template <class T> Series<T> sqrt(const Series<T>& x) { return x.raised(0.5); }
template <class T> Series<T> abs(const Series<T>& x) { return x.size > 0 && x.factor[0] < T(0) ? -x : x; }
template <class T> Series<T> cbrt(const Series<T>& x) {
  return x.size > 0 && x.factor[0] < T(0) ? -(-x).raised(1.0 / 3) : x.raised(1.0 / 3);
}
template <class T> Series<T> hypot(const Series<T>& x, const Series<T>& y) { return sqrt(x * x + y * y); }

template <class T> Series<T> floor(const Series<T>& x) {
  if (!x.has_limit() || x.is_nan())
    return x.unknown();
  const Series<T> whole = x.constant(floor(x.at_zero()));
  return x < whole ? whole - Series<T>(1) : whole;
}

template <class T> FLUXION_COLD Series<T> exp(const Series<T>& x) {
  if (x.has_limit())
    return x.varying_part().hypergeometric(0, 1).scaled(exp(x.at_zero()));
  // It falls faster than any power.
  if (x.size > 0 && x.factor[0] < T(0) && x.power[0] < 0)
    return x.rest(1000);
  return x.valuation() >= 0 && !x.is_nan() ? x.rest(0) : x.unknown();
}
template <class T> Series<T> expm1(const Series<T>& x) { return exp(x) - Series<T>(1); }

template <class T> FLUXION_COLD Series<T> log(const Series<T>& x) {
  if (x.size == 0)
    return x.unknown();
  if (x.power[0] == 0 || !(x.factor[0] > T(0)))
    return x.integrated(log(x.factor[0]), x.raised(-1));
  // It grows more slowly than any power.
  return x.rest(-1.0 / 1024);
}
template <class T> Series<T> log1p(const Series<T>& x) { return log(x + Series<T>(1)); }

inline double leading_number(long double x) { return static_cast<double>(x); }
template <class T> double leading_number(const Series<T>& x) {
  return x.is_constant() ? leading_number(x.at_zero()) : builtin_nan<double>;
}

template <class T> FLUXION_COLD Series<T> pow(const Series<T>& x, const Series<T>& y) {
  if (const double fixed = leading_number(y); is_number(fixed))
    return x.raised(fixed);
  if (x == Series<T>(0))
    return y > x ? x : x.constant(not_a_number<T>());
  const double start = y.has_limit() ? leading_number(y.at_zero()) : 0;
  return is_number(start) && y.has_limit() ? x.raised(start) * exp(y.varying_part() * log(x))
                                           : exp(y * log(x));
}

// The sine or, a quarter turn on, the cosine.
template <class T> FLUXION_COLD Series<T> wave(const Series<T>& x, int quarters) {
  if (!x.has_limit() || x.is_nan())
    return x.is_nan() || x.order == -x.endless ? x : x.rest(0);
  const T start = x.at_zero();
  T turns[] = {sin(start), cos(start)};
  // A multiple of pi that was rounded is still a zero.
  if constexpr (nesting<T> == 0)
    for (T& turn : turns)
      turn = abs(turn) < T(2) * epsilon<T>() * abs(start) && abs(start) < T(1000) ? T(0) : turn;
  const Series<T> step = x.varying_part();
  Series<T> term = x.constant(T(1));
  Series<T> sum = x.constant(turns[quarters]);
  for (int k = 1; k <= x.capacity + 1 && term.valuation() < sum.order; ++k) {
    term = (term * step).scaled(T(1) / number<T>(k));
    const T& turn = turns[(k + quarters) % 2];
    sum = sum +
          (k <= x.capacity ? term.scaled((k + quarters) % 4 < 2 ? turn : -turn) : x.rest(term.valuation()));
  }
  return sum;
}
template <class T> Series<T> sin(const Series<T>& x) { return wave(x, 0); }
template <class T> Series<T> cos(const Series<T>& x) { return wave(x, 1); }
template <class T> Series<T> tan(const Series<T>& x) { return sin(x) / cos(x); }
template <class T> Series<T> sinh(const Series<T>& x) { return (exp(x) - exp(-x)) / Series<T>(2); }
template <class T> Series<T> cosh(const Series<T>& x) { return (exp(x) + exp(-x)) / Series<T>(2); }
template <class T> Series<T> tanh(const Series<T>& x) {
  const Series<T> one(1);
  const Series<T> decay = exp(-abs(x + x));
  return x.size > 0 && x.factor[0] < T(0) ? (decay - one) / (decay + one)
         : x.size > 0                     ? (one - decay) / (decay + one)
                                          : x;
}

template <class T> Series<T> asin(const Series<T>& x) {
  using libm::asin;
  return x.integrated(asin(x.at_zero()), (Series<T>(1) - x * x).raised(-0.5));
}
template <class T> Series<T> acos(const Series<T>& x) {
  using libm::acos;
  return x.integrated(acos(x.at_zero()), -(Series<T>(1) - x * x).raised(-0.5));
}
template <class T> Series<T> atan(const Series<T>& x) {
  using libm::atan;
  if (x.size > 0 && x.power[0] < 0)
    return x.constant(atan2(x.factor[0], T(0))) - atan(x.raised(-1));
  return x.integrated(atan(x.at_zero()), (Series<T>(1) + x * x).raised(-1));
}
template <class T> Series<T> atan2(const Series<T>& y, const Series<T>& x) {
  const Series<T> zero;
  const Series<T> quarter = x.constant(atan2(T(y < zero ? -1 : 1), T(0)));
  if (x == zero)
    return y == zero ? y : quarter + y * zero;
  return x > zero ? atan(y / x) : atan(y / x) + quarter + quarter;
}

template <class T> Series<T> erf(const Series<T>& x) {
  using libm::erf;
  return x.integrated(erf(x.at_zero()),
                      exp(-x * x).scaled(number<T>(1.12837916709551257389615890312154517L)));
}
template <class T> Series<T> erfc(const Series<T>& x) {
  using libm::erfc;
  return x.constant(erfc(x.at_zero())) - erf(x).varying_part();
}

// What a tangent leaves out after a step of `x`.
template <class T> Series<T> second_order(const Series<T>& x) {
  return x.valuation() > 0 ? x.rest(2 * x.valuation()) : x.rest(-x.endless);
}
// A step that does not shrink with the series is either none or too long.
template <class T> T second_order(const T& x) { return x == T(0) ? x : not_a_number<T>(); }

} // namespace fluxion
