#include "algebra/poly/linear.hpp"

#include "algebra/poly/factor.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>
#include <bit>

namespace flx {
namespace {

using PolynomialMatrix = std::vector<std::vector<Polynomial>>;

std::size_t size_of(const Fraction& cell) {
  return cell.is_number() ? 0 : cell.numerator().term_count() + cell.denominator().term_count();
}

/// The row from `first` on with the smallest entry in the column that is not 0.
std::optional<std::size_t> find_pivot(FractionMatrix& rows, std::size_t first, std::size_t column) {
  while (true) {
    std::optional<std::size_t> best;
    for (std::size_t row = first; row < rows.size(); ++row)
      if (!rows[row][column].is_zero() &&
          (!best || size_of(rows[row][column]) < size_of(rows[*best][column])))
        best = row;
    if (!best || !vanishes(rows[*best][column]))
      return best;
    rows[*best][column] = 0;
  }
}

FractionMatrix basis_of_reduced(const FractionMatrix& rows, const std::vector<std::size_t>& pivots,
                                std::size_t unknowns) {
  FractionMatrix basis;
  for (std::size_t column = 0; column < unknowns; ++column) {
    if (std::binary_search(pivots.begin(), pivots.end(), column))
      continue;
    FractionRow& solution = basis.emplace_back(unknowns, Fraction());
    solution[column] = 1;
    for (std::size_t row = 0; row < pivots.size(); ++row)
      solution[pivots[row]] = -rows[row][column];
  }
  return basis;
}

/// Laplace's expansion with each minor computed once. It never divides, so with many generators it beats
/// elimination (Gentleman and Johnson, 1976).
Polynomial determinant_by_minors(const PolynomialMatrix& rows) {
  const std::size_t size = rows.size();
  const Polynomial zero;
  std::vector<Polynomial> minors(std::size_t{1} << size, zero);
  minors[0] = 1;
  for (std::size_t columns = 1; columns < minors.size(); ++columns) {
    spend(size);
    const auto& row = rows[size - std::popcount(columns)];
    std::vector<Polynomial> terms;
    bool negative = false;
    for (std::size_t column = 0; column < size; ++column) {
      const std::size_t others = columns & ~(std::size_t{1} << column);
      if (others == columns)
        continue;
      if (!row[column].is_zero() && !minors[others].is_zero())
        terms.push_back((negative ? -row[column] : row[column]) * minors[others]);
      negative = !negative;
    }
    minors[columns] = terms.empty() ? zero : sum_of(std::move(terms));
  }
  return minors.back();
}

/// Bareiss's fraction-free elimination (1968).
Polynomial determinant_by_elimination(PolynomialMatrix rows) {
  Polynomial previous = 1;
  int sign = 1;
  for (std::size_t step = 0; step < rows.size(); ++step) {
    std::size_t pivot = step;
    while (pivot < rows.size() && rows[pivot][step].is_zero())
      ++pivot;
    if (pivot == rows.size())
      return 0;
    if (pivot != step) {
      std::swap(rows[pivot], rows[step]);
      sign = -sign;
    }
    for (std::size_t row = step + 1; row < rows.size(); ++row)
      for (std::size_t column = step + 1; column < rows.size(); ++column)
        rows[row][column] = exact_quotient(
            rows[row][column] * rows[step][step] - rows[row][step] * rows[step][column], previous);
    previous = rows[step][step];
  }
  return previous * sign;
}

bool suits_minors(const FractionMatrix& rows) {
  constexpr std::size_t largest = 16;
  constexpr std::size_t fewest_generators = 4;
  std::vector<Expr> generators;
  for (const FractionRow& row : rows)
    for (const Fraction& cell : row)
      for (const Expr& generator : cell.generators())
        if (generators.size() < fewest_generators &&
            std::find(generators.begin(), generators.end(), generator) == generators.end())
          generators.push_back(generator);
  return rows.size() <= largest && generators.size() >= fewest_generators;
}

FractionMatrix without(FractionMatrix rows, std::size_t row, std::size_t column) {
  rows.erase(rows.begin() + static_cast<std::ptrdiff_t>(row));
  for (FractionRow& rest : rows)
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(column));
  return rows;
}

std::optional<FractionMatrix> inverse_by_cofactors(const FractionMatrix& rows) {
  const Fraction whole = determinant(rows);
  if (vanishes(whole))
    return std::nullopt;
  const Fraction scale = whole.inverse();
  FractionMatrix result = rows;
  for (std::size_t row = 0; row < rows.size(); ++row)
    for (std::size_t column = 0; column < rows.size(); ++column)
      result[column][row] =
          determinant(without(rows, row, column)) * ((row + column) % 2 == 0 ? scale : -scale);
  return result;
}

} // namespace

std::vector<std::size_t> reduce_rows(FractionMatrix& rows) {
  std::vector<std::size_t> pivots;
  const std::size_t width = rows.empty() ? 0 : rows.front().size();
  for (std::size_t column = 0; column < width; ++column) {
    const auto found = find_pivot(rows, pivots.size(), column);
    if (!found)
      continue;
    std::swap(rows[*found], rows[pivots.size()]);
    FractionRow& pivot = rows[pivots.size()];
    const Fraction scale = pivot[column].inverse();
    pivot[column] = 1;
    for (std::size_t index = column + 1; index < width; ++index)
      pivot[index] *= scale;
    for (FractionRow& row : rows) {
      if (&row == &pivot || row[column].is_zero())
        continue;
      for (std::size_t index = column + 1; index < width; ++index)
        if (!pivot[index].is_zero())
          row[index] -= row[column] * pivot[index];
      row[column] = 0;
    }
    pivots.push_back(column);
  }
  return pivots;
}

FractionMatrix null_space(FractionMatrix rows, std::size_t unknowns) {
  const std::vector<std::size_t> pivots = reduce_rows(rows);
  return basis_of_reduced(rows, pivots, unknowns);
}

std::optional<LinearSolution> solve_linear(FractionMatrix rows, const FractionRow& right,
                                           std::size_t unknowns) {
  for (std::size_t row = 0; row < rows.size(); ++row)
    rows[row].push_back(right[row]);
  const std::vector<std::size_t> pivots = reduce_rows(rows);
  if (!pivots.empty() && pivots.back() == unknowns)
    return std::nullopt;
  LinearSolution solution{FractionRow(unknowns, Fraction()), basis_of_reduced(rows, pivots, unknowns)};
  for (std::size_t row = 0; row < pivots.size(); ++row)
    solution.particular[pivots[row]] = rows[row].back();
  return solution;
}

Fraction determinant(const FractionMatrix& rows) {
  PolynomialMatrix cleared;
  Polynomial denominator = 1;
  for (const FractionRow& row : rows) {
    Polynomial common = 1;
    for (const Fraction& cell : row)
      common = lcm(common, cell.denominator());
    auto& cells = cleared.emplace_back();
    for (const Fraction& cell : row)
      cells.push_back(cell.numerator() * exact_quotient(common, cell.denominator()));
    denominator *= common;
  }
  return {suits_minors(rows) ? determinant_by_minors(cleared)
                             : determinant_by_elimination(std::move(cleared)),
          denominator};
}

std::optional<FractionMatrix> inverse(const FractionMatrix& rows) {
  constexpr std::size_t largest_for_cofactors = 8;
  const std::size_t size = rows.size();
  if (size <= largest_for_cofactors && suits_minors(rows))
    return inverse_by_cofactors(rows);
  FractionMatrix joined = rows;
  for (std::size_t row = 0; row < size; ++row) {
    joined[row].resize(2 * size, Fraction());
    joined[row][size + row] = 1;
  }
  const std::vector<std::size_t> pivots = reduce_rows(joined);
  if (size > 0 && pivots.back() >= size)
    return std::nullopt;
  for (FractionRow& row : joined)
    row.erase(row.begin(), row.begin() + static_cast<std::ptrdiff_t>(size));
  return joined;
}

} // namespace flx
