#pragma once

// Linear algebra on intervals, at the working Precision. Matrices are stored row by row.

#include "runtime/number/interval.hpp"

#include <vector>

namespace flx {

/// The product of a matrix with `inner` columns and one with `inner` rows.
std::vector<Interval> multiply(const std::vector<Interval>& a, const std::vector<Interval>& b,
                               std::size_t inner);

// Both are empty if the matrix cannot be told from a singular one.
std::optional<Interval> determinant(std::vector<Interval> cells, std::size_t size);
std::optional<std::vector<Interval>> inverse(std::vector<Interval> cells, std::size_t size);

} // namespace flx
