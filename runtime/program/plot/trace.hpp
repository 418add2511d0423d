#pragma once

#include "runtime/program/plot/figure.hpp"
#include "runtime/program/plot/value_range.hpp"

namespace flx::plot {

/// Follows a function of one variable between its surveyed values, and returns the visible pieces of its
/// curve. A piece ends at a pole, at a jump, where the function is undefined and where it leaves the frame.
std::vector<Stroke> trace_curve(const Survey& survey, const Probe& probe, const Figure& figure,
                                unsigned threads);

} // namespace flx::plot
