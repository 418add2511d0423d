#pragma once

#include "runtime/kernel/series_functions.hpp"

namespace fluxion {

// The limit of (f - value)/t, or NaN. A jump that rounding inputs of this `size` would explain is none.
template <class T> T one_sided_slope(const Series<T>& f, const T& value, [[maybe_unused]] const T& size) {
  Series<T> change = f - f.constant(value);
  if constexpr (nesting<T> == 0) {
    using libm::pow;
    if (change.size > 1 && change.power[0] == 0 &&
        abs(change.factor[0]) <
            T(16) * epsilon<T>() * abs(change.factor[1]) * pow(size, number<T>(change.power[1])))
      change = change.varying_part();
  }
  const Series<T> quotient = change.scaled(T(1), -1);
  return quotient.has_limit() ? quotient.at_zero() : not_a_number<T>();
}

// Partial derivatives by their definition, for the points where the chain rule fails: `f(in, out)` is run on
// series to either side. A side on which it has no value does not count. The `arguments` are the values of
// its outputs, then its inputs, those to differentiate by first.
template <size_t Outputs, size_t Varied, size_t Nodes, class T, size_t Size, class Function>
FLUXION_COLD void slopes(T (&results)[Outputs * Varied], const T (&arguments)[Size], const Function& f) {
  for (T& result : results)
    result = not_a_number<T>();
  bool has_value = false;
  for (size_t row = 0; row < Outputs; ++row)
    has_value = has_value || is_number(arguments[row]);
  if (!has_value)
    return;
  constexpr size_t most_bytes = 1 << 20;
  if constexpr (Traits<T>::builtin || nesting<T> == 1) {
    if constexpr (nesting<T> == 0 || Nodes * sizeof(Series<T>) < most_bytes) {
      // A large input would excuse a real jump.
      T size(0);
      if constexpr (nesting<T> == 0)
        for (size_t k = Outputs; k < Size; ++k)
          size = abs(arguments[k]) > size && abs(arguments[k]) < T(16) ? abs(arguments[k]) : size;
      for (size_t column = 0; column < Varied; ++column) {
        bool undecided = false;
        Series<T> in[Size - Outputs];
        Series<T> out[2][Outputs];
        for (int side = 0; side < 2; ++side) {
          for (size_t k = 0; k < Size - Outputs; ++k) {
            in[k] = Series<T>(arguments[Outputs + k]);
            in[k].undecided = &undecided;
          }
          in[column].add(1, T(side == 0 ? 1 : -1));
          f(in, out[side]);
        }
        for (size_t row = 0; row < Outputs && !undecided; ++row) {
          const T right = one_sided_slope(out[0][row], arguments[row], size);
          const T left = -one_sided_slope(out[1][row], arguments[row], size);
          Series<T> gap(right);
          gap.add(0, -left);
          if (out[0][row].is_nan() || out[1][row].is_nan() || gap.size == 0)
            results[row * Varied + column] = out[0][row].is_nan() ? left : right;
        }
      }
    }
  }
  // An input whose square underflows has passed for 0, and its series may overflow.
  if constexpr (Traits<T>::builtin) {
    T flushed[Size];
    bool differs = false;
    for (size_t k = 0; k < Size; ++k) {
      flushed[k] = arguments[k] * arguments[k] == T(0) ? T(0) : arguments[k];
      differs = differs || (k >= Outputs && flushed[k] == T(0) && arguments[k] != T(0));
    }
    T again[Outputs * Varied];
    if (differs)
      slopes<Outputs, Varied, Nodes>(again, flushed, f);
    for (size_t k = 0; differs && k < Outputs * Varied; ++k)
      results[k] = is_number(results[k]) ? results[k] : again[k];
  }
  // To a series around this one, NaN would mean that its domain ends here.
  if constexpr (nesting < T >> 0)
    for (size_t k = 0; k < Outputs * Varied; ++k)
      if (results[k].is_nan() && !arguments[k / Varied].is_nan())
        results[k] = arguments[Outputs].rest(-Series<T>::endless);
}

} // namespace fluxion
