#pragma once

#include "runtime/program/plot/draw/canvas.hpp"

namespace flx::plot {

/// The same bytes for any number of threads.
std::string encode_png(const Image& image, unsigned threads);

} // namespace flx::plot
