#pragma once

#include <cstdint>
#include <string>

namespace flx::test {

/// A random formula in `x` and `y`: its text, and its value in plain floating point, which shares no code
/// with the runtime.
class RandomFormula {
public:
  RandomFormula(std::uint64_t seed, int size) : seed_(seed), size_(size) {}

  std::string text() const;
  /// NaN where any part is not real and finite, or is near a jump or a pole.
  long double at(long double x, long double y) const;

private:
  std::uint64_t seed_;
  int size_;
};

} // namespace flx::test
