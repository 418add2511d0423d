#include "runtime/program/plot/ticks.hpp"

#include "runtime/program/bulk/shortest.hpp"

#include <cstdint>
#include <cstdlib>

namespace flx::plot {
namespace {

/// Steps of this power of ten and more show an exponent.
constexpr int large_exponent = 6;

std::string label_of(std::int64_t significand, int exponent, double value) {
  std::string label = bulk::shortest(std::fabs(value));
  if (significand != 0 && (exponent >= large_exponent || label.find('e') != std::string::npos)) {
    std::string digits = std::to_string(std::abs(significand));
    const int magnitude = exponent + static_cast<int>(digits.size()) - 1;
    digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.size() > 1)
      digits.insert(1, ".");
    label = digits + (magnitude < 0 ? "e−" : "e") + std::to_string(std::abs(magnitude));
  }
  return significand < 0 ? "−" + label : label;
}

} // namespace

std::vector<Tick> round_ticks(Range range, double most, bool are_whole) {
  const double least_step = std::max(range.size() / std::max(most, 1.0), are_whole ? 1.0 : 0.0);
  const auto exponent = static_cast<int>(std::floor(std::log10(least_step)));
  const double unit = std::pow(10.0, exponent);
  const int multiple = least_step <= unit ? 1 : least_step <= 2 * unit ? 2 : least_step <= 5 * unit ? 5 : 10;
  const double step = multiple * unit;
  std::vector<Tick> ticks;
  const auto last = static_cast<std::int64_t>(std::ceil(range.high / step));
  for (auto index = static_cast<std::int64_t>(std::floor(range.low / step)); index <= last; ++index) {
    // By way of text, so that three tenths are 0.3.
    const double value =
        std::strtod((std::to_string(index * multiple) + "e" + std::to_string(exponent)).c_str(), nullptr);
    if (value == range.clamp(value))
      ticks.push_back({value, label_of(index * multiple, exponent, value)});
  }
  return ticks;
}

} // namespace flx::plot
