#pragma once

// From digits to a number's text. fmt's own layout would link the C++ locales into every executable.

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace flx::bulk {

constexpr int most_leading_zeros = 3;
constexpr int most_whole_digits = 16;

inline char* write_exponent(int exponent, char* out) {
  *out++ = 'e';
  *out++ = exponent < 0 ? '-' : '+';
  const int size = std::abs(exponent);
  if (size >= 100)
    *out++ = static_cast<char>('0' + size / 100);
  *out++ = static_cast<char>('0' + size / 10 % 10);
  *out++ = static_cast<char>('0' + size % 10);
  return out;
}

/// The significant digits lie from `first` to `end` in a run of zeros, and the point belongs before `point`.
/// Copies of a fixed size leave no branch that depends on the number's length.
inline char* lay_out(bool is_negative, const char* digits, int first, int end, int point, char* out) {
  *out = '-';
  out += is_negative;
  const int magnitude = point - first;
  const bool has_exponent = magnitude < -most_leading_zeros || magnitude > most_whole_digits;
  if (has_exponent) [[unlikely]]
    point = first + 1;
  const int start = std::min(first, point - 1);
  std::memcpy(out, digits + start, most_whole_digits);
  out[point - start] = '.';
  std::memcpy(out + point - start + 1, digits + point, 32);
  out += std::max(end, point) - start + (end > point);
  return has_exponent ? write_exponent(magnitude - 1, out) : out;
}

} // namespace flx::bulk
