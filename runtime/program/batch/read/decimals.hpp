#pragma once

#include "runtime/program/batch/format.hpp"

#include <cstdint>

namespace flx::batch {

/// Where the cells of one column lie in text that is in a Buffer.
struct ColumnCells {
  const char* text;
  const std::int32_t* marks_before; ///< The offset of the byte before each cell.
  std::size_t marks_stride;
  const std::int32_t* ends;
  std::size_t ends_stride;

  const char* start(std::size_t row) const { return text + marks_before[row * marks_stride] + 1; }
  const char* end(std::size_t row) const { return text + ends[row * ends_stride]; }
};

/// Reads cells such as `-12.345`, of up to 22 digits, correctly rounded. Any other cell gives NaN, and so
/// does one that is too near halfway between two doubles to tell. Returns whether none gave NaN. Needs AVX2,
/// and room in `values` for a multiple of four.
bool read_decimals(const ColumnCells& cells, std::size_t count, DecimalMark mark, double* values);

} // namespace flx::batch
