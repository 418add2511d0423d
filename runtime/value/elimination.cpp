// Determinants and inverses.

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/number/interval_matrix.hpp"
#include "runtime/number/rational_matrix.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/steps.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/matrix.hpp"
#include "runtime/value/rounding.hpp"

#include <algorithm>
#include <unordered_map>

namespace flx {
namespace {

using Rows = std::vector<std::vector<Expr>>;

Rows square_rows(const char* user, const Value& value) {
  const Matrix& matrix = matrix_for(user, value);
  if (matrix.rows != matrix.columns)
    throw TypeMismatch(std::string(user) + " needs a square matrix, not " + describe(value) + ".", {value});
  Rows rows(matrix.rows);
  for (std::size_t index = 0; index < matrix.cells.size(); ++index)
    rows[index / matrix.columns].push_back(scalar_for(user, matrix.cells[index]));
  return rows;
}

bool is_numeric(const Rows& rows) {
  return std::all_of(rows.begin(), rows.end(), [](const auto& row) {
    return std::all_of(row.begin(), row.end(),
                       [](const Expr& cell) { return as_gaussian(cell).has_value(); });
  });
}

/// Gauss-Jordan on exact numbers: makes the leading square the identity and returns its determinant.
Expr eliminate(Rows& rows) {
  Expr determinant = 1;
  const bool augmented = rows.front().size() > rows.size();
  for (std::size_t step = 0; step < rows.size(); ++step) {
    const auto pivot =
        std::find_if(rows.begin() + step, rows.end(), [&](const auto& row) { return !row[step].is_zero(); });
    if (pivot == rows.end())
      return 0;
    const Expr leading = (*pivot)[step];
    determinant *= pivot == rows.begin() + step ? leading : -leading;
    std::swap(*pivot, rows[step]);
    for (Expr& cell : rows[step])
      cell /= leading;
    for (std::size_t other = augmented ? 0 : step; other < rows.size(); ++other) {
      const Expr scale = rows[other][step];
      spend(rows.size());
      for (std::size_t column = step; column < rows[other].size() && other != step && !scale.is_zero();
           ++column)
        rows[other][column] -= scale * rows[step][column];
    }
  }
  return determinant;
}

/// Laplace's expansion with shared minors, which divides by nothing that might be 0.
class Minors {
public:
  explicit Minors(const Rows& rows) : rows_(rows) {
    constexpr std::size_t largest = 32;
    if (rows.size() > largest)
      throw LimitExceeded("a symbolic matrix of more than 32 rows is too large for this");
  }

  /// The determinant without the rows and columns in the masks.
  Expr without(std::uint64_t rows, std::uint64_t columns) {
    const auto row = static_cast<std::size_t>(__builtin_ctzll(~rows));
    if (row == rows_.size())
      return 1;
    const std::uint64_t key = rows << 32U | columns;
    if (const auto known = known_.find(key); known != known_.end())
      return known->second;
    std::vector<Expr> terms;
    int sign = -1;
    for (std::size_t column = 0; column < rows_.size(); ++column) {
      if ((columns & bit(column)) != 0)
        continue;
      sign = -sign;
      if (!rows_[row][column].is_zero())
        terms.push_back(product({sign, rows_[row][column], without(rows | bit(row), columns | bit(column))}));
    }
    const Expr minor = sum(terms);
    return known_[key] = minor.has_symbols() ? minor : multiply_out(minor);
  }

  static std::uint64_t bit(std::size_t index) { return std::uint64_t{1} << index; }

private:
  const Rows& rows_;
  std::unordered_map<std::uint64_t, Expr> known_;
};

[[noreturn]] void throw_singular() { throw_undefined("The matrix is singular, so it has no inverse."); }

/// From this size on, fractions are not eliminated as they stand.
constexpr std::size_t large_size = 24;

std::optional<RationalMatrix> as_large_rational(const Matrix& matrix) {
  if (matrix.rows < large_size || !has_only_numbers(matrix))
    return std::nullopt;
  std::vector<Rational> cells;
  cells.reserve(matrix.cells.size());
  for (const Value& cell : matrix.cells)
    cells.push_back(cell.formula().number());
  return RationalMatrix(std::move(cells), matrix.rows);
}

bool has_decimal(const Matrix& numbers) {
  return std::any_of(numbers.cells.begin(), numbers.cells.end(),
                     [](const Value& cell) { return cell.formula().number().is_decimal(); });
}

/// Exact numbers settle zeros and ties, so an open Rounding keeps them while they are cheap.
bool is_better_in_balls(const Matrix& matrix) {
  constexpr std::size_t few_rows = 4;
  constexpr std::uint64_t sizing_steps = 2'000'000;
  if (needs_rounding(matrix))
    return true;
  if (!Rounding::is_open() || matrix.rows <= few_rows)
    return false;
  if (!has_only_numbers(matrix))
    return true;
  if (matrix.rows < large_size)
    return false;
  const auto size = static_cast<double>(matrix.rows);
  const auto steps =
      within_share(sizing_steps, [&] { return std::optional(as_large_rational(matrix)->inverse_steps()); });
  return !steps || *steps > size * size * size * (3 + static_cast<double>(Rounding::bits()) / 128);
}

template <class Found> Found settled(std::optional<Found> found) {
  if (!found)
    throw Imprecise{};
  return std::move(*found);
}

} // namespace

Expr determinant(const Value& matrix) {
  Rows rows = square_rows("det", matrix);
  const Matrix& square = matrix.as<Matrix>();
  if (is_better_in_balls(square)) {
    const Precision precision(Rounding::bits());
    if (auto bounds = bounds_of_cells(square))
      return make_ball(settled(determinant(std::move(*bounds), square.rows)));
  }
  if (const auto large = as_large_rational(square))
    return large->determinant().with_decimal(has_decimal(square));
  if (is_numeric(rows))
    return eliminate(rows);
  if (auto expanded = determinant_hook(matrix.as<Matrix>()))
    return *expanded;
  return Minors(rows).without(0, 0);
}

Value inverse(const Value& matrix) {
  Rows rows = square_rows("An inverse", matrix);
  const std::size_t size = rows.size();
  const Matrix& square = matrix.as<Matrix>();
  if (is_better_in_balls(square)) {
    const Precision precision(Rounding::bits());
    if (auto bounds = bounds_of_cells(square))
      return matrix_of_balls(size, size, settled(inverse(std::move(*bounds), size)));
  }
  std::vector<Value> cells;
  if (const auto large = as_large_rational(square)) {
    const auto numbers = large->inverse();
    if (!numbers)
      throw_singular();
    const bool decimal = has_decimal(square);
    for (const Rational& number : *numbers)
      cells.emplace_back(number.with_decimal(decimal));
    return make_matrix(size, size, std::move(cells));
  }
  if (is_numeric(rows)) {
    for (std::size_t row = 0; row < size; ++row) {
      rows[row].resize(2 * size);
      rows[row][size + row] = 1;
    }
    if (eliminate(rows).is_zero())
      throw_singular();
    for (const auto& row : rows)
      cells.insert(cells.end(), row.begin() + size, row.end());
    return make_matrix(size, size, std::move(cells));
  }
  if (DomainRecord::is_open())
    DomainRecord::require(fn::not_equal(determinant(matrix), 0));
  if (auto reduced = matrix_inverse_hook(matrix.as<Matrix>()))
    return *reduced;
  Minors minors(rows);
  const Expr whole = minors.without(0, 0);
  if (decide_zero(whole).value_or(false))
    throw_singular();
  for (std::size_t row = 0; row < size; ++row)
    for (std::size_t column = 0; column < size; ++column)
      cells.emplace_back(minors.without(Minors::bit(column), Minors::bit(row)) *
                         ((row + column) % 2 == 0 ? 1 : -1) / whole);
  return make_matrix(size, size, std::move(cells));
}

} // namespace flx
