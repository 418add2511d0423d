#pragma once

#include "runtime/kernel/core.hpp"

namespace fluxion {

template <class T> struct Series;
template <class T> constexpr int nesting<Series<T>> = nesting<T> + 1;
template <class T> struct Traits<Series<T>> {
  static constexpr bool builtin = false;
  using Base = fluxion::Base<T>;
  using Self = Series<T>;
};

// A function of a small t > 0: terms c t^p by rising real p, and a rest of O(t^order). Generated code runs on
// these as it does on numbers, and its comparisons then say what holds for all t that are small enough.
template <class T> struct Series {
  static constexpr int capacity = nesting<T> == 0 ? 14 : 8;
  static constexpr double endless = builtin_infinity<double>;
  // Powers that are closer than this differ only by rounding.
  static constexpr double slack = 1e-9;

  int size = 0;
  double order = endless;
  double power[capacity] = {};
  T factor[capacity] = {};
  // What each factor would be had nothing cancelled in it, which bounds its rounding error.
  double gross[capacity] = {};
  // Set by a comparison that the terms do not decide.
  bool* undecided = nullptr;

  Series() = default;
  template <class Number> explicit Series(const Number& value) { add(0, T(value)); }

  static bool vanishes(const T& x) {
    if constexpr (nesting<T> == 0)
      return x == T(0);
    else
      return x.size == 0 && x.order > 3;
  }

  static double size_of([[maybe_unused]] const T& x) {
    if constexpr (nesting<T> == 0)
      return static_cast<double>(abs(x));
    else
      return 0;
  }

  bool is_nan() const { return size > 0 && !is_number(factor[0]); }
  bool is_constant() const { return order == endless && (size == 0 || (size == 1 && power[0] == 0)); }
  bool is_infinite() const {
    if constexpr (nesting<T> == 0)
      return size > 0 && abs(factor[0]) == infinity<T>();
    else
      return size > 0 && factor[0].is_infinite();
  }
  double valuation() const { return size > 0 ? power[0] : order; }
  T at_zero() const { return size > 0 && abs(power[0]) < slack ? factor[0] : T(0); }
  bool has_limit() const { return order > slack && valuation() > -slack; }

  Series rest(double new_order) const {
    Series empty;
    empty.order = new_order;
    empty.undecided = undecided;
    return empty;
  }
  Series constant(const T& value) const {
    Series single = rest(endless);
    single.add(0, value);
    return single;
  }
  Series unknown() const { return is_nan() ? *this : rest(-endless); }
  Series varying_part() const { return *this - constant(at_zero()); }

  // A sum that is no more than its own rounding error is zero, if `cancels`.
  FLUXION_COLD void add(double p, const T& c, double c_gross = 0, [[maybe_unused]] bool cancels = true) {
    if (vanishes(c) || p > order - slack)
      return;
    c_gross = c_gross > size_of(c) ? c_gross : size_of(c);
    int at = 0;
    while (at < size && power[at] < p - slack)
      ++at;
    if (at < size && power[at] < p + slack) {
      factor[at] = factor[at] + c;
      gross[at] += c_gross;
      bool is_gone = vanishes(factor[at]);
      if constexpr (nesting<T> == 0)
        is_gone = is_gone || (cancels && size_of(factor[at]) <
                                             size_of(epsilon<T>()) * (256 * size_of(c) + 2 * gross[at]));
      for (size -= is_gone ? 1 : 0; is_gone && at < size; ++at)
        power[at] = power[at + 1], factor[at] = factor[at + 1], gross[at] = gross[at + 1];
      return;
    }
    if (size == capacity) {
      order = at == size ? p : power[--size];
      if (at == capacity)
        return;
    }
    for (int k = size++; k > at; --k)
      power[k] = power[k - 1], factor[k] = factor[k - 1], gross[k] = gross[k - 1];
    power[at] = abs(p) < slack ? 0 : p;
    factor[at] = c;
    gross[at] = c_gross;
  }

  // Times c t^p.
  FLUXION_COLD Series scaled(const T& c, double p = 0) const {
    if (!is_number(c) || is_nan())
      return constant(not_a_number<T>());
    Series product = rest(order + p);
    for (int k = 0; k < size; ++k)
      product.add(power[k] + p, factor[k] * c, gross[k] * size_of(c));
    return product;
  }

  friend Series operator-(const Series& a) { return a.scaled(T(-1)); }
  friend Series operator-(const Series& a, const Series& b) { return a + -b; }
  friend Series operator/(const Series& a, const Series& b) {
    return b.is_constant() && b.size == 1 && a.is_constant() ? a.constant(a.at_zero() / b.factor[0])
                                                             : a * b.raised(-1);
  }

  FLUXION_COLD friend Series operator+(const Series& a, const Series& b) {
    if (a.is_nan() || b.is_nan())
      return a.is_nan() ? a : b;
    Series sum = (a.undecided ? a : b).rest(a.order < b.order ? a.order : b.order);
    const bool cancels = !a.is_constant() || !b.is_constant();
    for (int i = 0, j = 0; i < a.size || j < b.size;) {
      const bool from_a = j == b.size || (i < a.size && a.power[i] < b.power[j]);
      const int k = from_a ? i++ : j++;
      const Series& from = from_a ? a : b;
      sum.add(from.power[k], from.factor[k], from.gross[k], cancels);
    }
    return sum;
  }

  FLUXION_COLD friend Series operator*(const Series& a, const Series& b) {
    if (a.is_nan() || b.is_nan())
      return a.is_nan() ? a : b;
    const Series& tracked = a.undecided ? a : b;
    if (a.order == -endless || b.order == -endless)
      return tracked.unknown();
    const double first = a.order + b.valuation();
    const double second = b.order + a.valuation();
    Series product = tracked.rest(first < second ? first : second);
    for (int i = 0; i < a.size; ++i)
      for (int j = 0; j < b.size; ++j)
        product.add(a.power[i] + b.power[j], a.factor[i] * b.factor[j],
                    a.gross[i] * size_of(b.factor[j]) +
                        (b.gross[j] - size_of(b.factor[j])) * size_of(a.factor[i]));
    return product;
  }

  // The sign of a - b, or 2 if it has none.
  FLUXION_COLD friend int compare(const Series& a, const Series& b) {
    if (a.is_nan() || b.is_nan())
      return 2;
    const bool infinite = (a.is_infinite() || b.is_infinite()) && a.order != -endless && b.order != -endless;
    if (infinite) {
      const T left = a.is_infinite() ? a.factor[0] : T(0);
      const T right = b.is_infinite() ? b.factor[0] : T(0);
      return left < right ? -1 : right < left ? 1 : 0;
    }
    const Series difference = a - b;
    if (difference.size > 0)
      return difference.factor[0] < T(0) ? -1 : 1;
    if (difference.order != endless && difference.undecided)
      *difference.undecided = true;
    return difference.order == endless ? 0 : 2;
  }
  friend bool operator==(const Series& a, const Series& b) { return compare(a, b) == 0; }
  friend bool operator!=(const Series& a, const Series& b) { return compare(a, b) != 0; }
  friend bool operator<(const Series& a, const Series& b) { return compare(a, b) == -1; }
  friend bool operator<=(const Series& a, const Series& b) { return compare(a, b) <= 0; }
  friend bool operator>(const Series& a, const Series& b) { return b < a; }
  friend bool operator>=(const Series& a, const Series& b) { return b <= a; }

  // For a series that tends to 0: the sum of its powers, each times (slope k + offset)/(k + 1) times the
  // factor of the one before. That is exp for 0 and 1, and the binomial series for -1 and the exponent.
  FLUXION_COLD Series hypergeometric(double slope, double offset) const {
    Series term = constant(T(1));
    Series sum = term;
    for (int k = 0; k <= capacity && term.valuation() < sum.order; ++k) {
      if (slope * k + offset == 0)
        break;
      term = (term * *this).scaled(number<T>(slope * k + offset) / number<T>(k + 1));
      sum = sum + (k < capacity ? term : rest(term.valuation()));
    }
    return sum;
  }

  FLUXION_COLD Series raised(double exponent) const {
    using libm::pow;
    if (size == 0 && order == endless)
      return constant(exponent > 0 ? T(0) : exponent == 0 ? T(1) : not_a_number<T>());
    if (size == 0 || is_nan())
      return exponent > 0 && !is_nan() ? rest(order * exponent) : unknown();
    Series tail = rest(order);
    for (int k = 1; k < size; ++k)
      tail.add(power[k], factor[k], gross[k]);
    return tail.scaled(T(1) / factor[0], -power[0])
        .hypergeometric(-1, exponent)
        .scaled(pow(factor[0], number<T>(exponent)), power[0] * exponent);
  }

  // The function of this series that starts at `value`, and whose derivative here is `slope`.
  FLUXION_COLD Series integrated(const T& value, const Series& slope) const {
    if (!is_number(value) || is_constant())
      return constant(value);
    if (!has_limit())
      return unknown();
    Series speed = rest(order);
    for (int k = 0; k < size; ++k)
      speed.add(power[k], factor[k] * number<T>(power[k]));
    Series change = speed * slope;
    for (int k = 0; k < change.size; ++k)
      change.factor[k] = change.factor[k] / number<T>(change.power[k]);
    return change.valuation() > 0 ? constant(value) + change : change.unknown();
  }
};

} // namespace fluxion
