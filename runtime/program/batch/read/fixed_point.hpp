#pragma once

#include "runtime/program/batch/read/decimals.hpp"

namespace flx::batch {

/// Reads cells of up to 16 bytes, four at a time, for as long as they have as many decimals as the first:
/// what `%.6f` or a spreadsheet writes. Returns how many it read. Needs AVX2.
std::size_t read_fixed_point(const ColumnCells& cells, std::size_t count, char mark, double* values);

} // namespace flx::batch
