#pragma once

#include "runtime/expr/ball.hpp"
#include "runtime/value/objects.hpp"

namespace flx {

/// The result of an operation, as far as any open Rounding keeps it.
inline Value kept(Value result) {
  return result.is_scalar() && Rounding::is_open() ? rounded(result.formula()) : std::move(result);
}

/// Whether a Rounding is open and some cell is a ball, or would become one.
bool needs_rounding(const Matrix& matrix);
/// Empty unless all cells are real constants.
std::optional<std::vector<Interval>> bounds_of_cells(const Matrix& matrix);
Value matrix_of_balls(std::size_t rows, std::size_t columns, std::vector<Interval> bounds);

} // namespace flx
