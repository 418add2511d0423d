#include "runtime/program/bulk/shortest.hpp"

#include "runtime/program/bulk/digit_layout.hpp"

#include <fmt/format.h>

#include <cmath>

namespace flx::bulk {

char* write_shortest(double value, char* out) {
  constexpr int end = 32;
  const auto decimal = fmt::detail::dragonbox::to_decimal(std::fabs(value));
  const fmt::format_int significand(decimal.significand);
  const int first = end - static_cast<int>(significand.size());
  char digits[end + 64];
  std::memset(digits, '0', sizeof digits);
  std::memcpy(digits + first, significand.data(), significand.size());
  return lay_out(std::signbit(value), digits, first, end, end + decimal.exponent, out);
}

std::string shortest(double value) {
  if (!std::isfinite(value))
    return std::isnan(value) ? "NaN" : value < 0 ? "-infinity" : "infinity";
  char text[shortest_room];
  return {text, write_shortest(value, text)};
}

void write_shortest(double value, NumberText& text) {
  char bytes[shortest_room] = {};
  text.size = std::isfinite(value) ? write_shortest(value, bytes) - bytes : 0;
  std::memcpy(text.bytes, bytes, sizeof text.bytes);
}

} // namespace flx::bulk
