#pragma once

#include "runtime/program/plot/draw/canvas.hpp"
#include "runtime/program/plot/subject.hpp"

namespace flx::plot {

constexpr Range default_range{-5, 5};

/// For subjects of at most one variable.
void draw_curves(std::span<const Subject> subjects, const Options& options, Canvas& canvas);

/// For a subject of two variables: a heat map of a real value, or a domain colouring of a complex one.
void draw_map(const Subject& subject, const Options& options, Canvas& canvas);

} // namespace flx::plot
