#pragma once

// Linear algebra over rational functions. Results are generic: a pivot such as `a - 1` counts as nonzero.

#include "algebra/poly/fraction.hpp"

namespace flx {

using FractionRow = std::vector<Fraction>;
using FractionMatrix = std::vector<FractionRow>;

/// Brings the rows to reduced echelon form, and returns the column of each pivot.
std::vector<std::size_t> reduce_rows(FractionMatrix& rows);
/// A basis of the solutions of `rows & x = 0`.
FractionMatrix null_space(FractionMatrix rows, std::size_t unknowns);

struct LinearSolution {
  FractionRow particular; ///< With the free unknowns at 0.
  FractionMatrix null_space;
};

/// Nothing if `rows & x = right` has no solution.
std::optional<LinearSolution> solve_linear(FractionMatrix rows, const FractionRow& right,
                                           std::size_t unknowns);

Fraction determinant(const FractionMatrix& rows);
/// Nothing if the matrix is singular.
std::optional<FractionMatrix> inverse(const FractionMatrix& rows);

} // namespace flx
