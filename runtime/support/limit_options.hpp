#pragma once

#include "runtime/support/limits.hpp"

namespace flx {

/// The options that raise the limits, which fluxc and its executables both take.
struct LimitOption {
  const char* flag;
  std::uint64_t Limits::*value;
  const char* help;
};

inline constexpr LimitOption limit_options[] = {
    {"--max-nesting", &Limits::nesting, "How deep a formula may be written"},
    {"--max-recursion", &Limits::recursion, "How deep calls may nest"},
    {"--max-digits", &Limits::digits, "How many digits a number may have"},
    {"--max-cells", &Limits::cells, "How many elements a matrix, a set or a printed formula may have"},
    {"--max-work", &Limits::work, "How many steps a line may take"},
};

} // namespace flx
