#pragma once

#include "runtime/support/list.hpp"

#include <cstdint>
#include <string>
#include <string_view>

namespace flx::test {

/// Fills patterns with seeded choices: `#` is a small positive integer, `~` a small integer that is not 0,
/// and `@` one of the parts, itself filled.
class Templates {
public:
  explicit Templates(std::uint64_t seed) : state_(seed) {}

  int below(std::size_t count) {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;
    return static_cast<int>((state_ >> 33) % count);
  }

  std::string fill(List<const char*> patterns, List<const char*> parts = {}) {
    std::string text;
    for (const char letter : std::string_view(patterns[below(patterns.size())])) {
      if (letter == '#' || letter == '~')
        text += (letter == '~' && below(2) == 0 ? "(-" : "(") + std::to_string(1 + below(4)) + ")";
      else
        text += letter == '@' ? "(" + fill(parts) + ")" : std::string(1, letter);
    }
    return text;
  }

private:
  std::uint64_t state_;
};

} // namespace flx::test
