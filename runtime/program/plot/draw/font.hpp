#pragma once

#include "runtime/support/function_ref.hpp"

#include <string_view>

namespace flx::plot {

/// In pixels, for text whose em is `size` pixels.
double text_width(std::string_view text, double size);

/// Calls `cover` with each pixel that the text touches and how much of it, from 0 to 1. The text starts at
/// `x` on the baseline y = 0.
void rasterize_text(std::string_view text, double size, double x,
                    FunctionRef<void(int x, int y, float coverage)> cover);

} // namespace flx::plot
