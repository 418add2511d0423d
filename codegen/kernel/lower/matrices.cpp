#include "codegen/kernel/lower/operators.hpp"

#include "runtime/support/limits.hpp"

#include <optional>

namespace flx::kernel {
namespace {

/// Up to this size, cofactors cost less than elimination and need no branch.
constexpr std::size_t largest_by_cofactors = 4;

void require_square(const Numeric& matrix) {
  if (!matrix.is_matrix() || matrix.rows() != matrix.columns())
    throw NoNumericForm("it has " + matrix.description() + " where a square matrix is needed");
}

template <class Cell> Numeric tabulated(std::size_t rows, std::size_t columns, const Cell& cell) {
  check_cells(static_cast<double>(rows * columns));
  Numeric::Cells cells;
  for (std::size_t row = 0; row < rows; ++row)
    for (std::size_t column = 0; column < columns; ++column)
      cells.push_back(cell(row, column));
  return {rows, columns, std::move(cells)};
}

Numeric identity(Graph& graph, std::size_t size) {
  return tabulated(
      size, size, [&](std::size_t row, std::size_t column) { return graph.constant(row == column ? 1 : 0); });
}

Numeric cofactor(const Numeric& matrix, std::size_t row, std::size_t column) {
  const std::size_t size = matrix.rows() - 1;
  if (size == 0)
    return matrix.graph().constant(1);
  const Numeric minor = determinant(tabulated(size, size, [&](std::size_t i, std::size_t j) {
    return matrix.at(i < row ? i : i + 1, j < column ? j : j + 1);
  }));
  return (row + column) % 2 == 0 ? minor : -minor;
}

/// Gauss-Jordan elimination with partial pivoting, in which selects swap the rows.
struct Elimination {
  explicit Elimination(const Numeric& matrix) : determinant(matrix.graph().constant(1)) {
    const std::size_t size = matrix.rows();
    const Numeric unit = identity(matrix.graph(), size);
    for (std::size_t row = 0; row < size; ++row)
      rows.push_back(tabulated(1, 2 * size, [&](std::size_t, std::size_t column) {
        return column < size ? matrix.at(row, column) : unit.at(row, column - size);
      }));
    for (std::size_t step = 0; step < size; ++step) {
      raise_pivot(step);
      eliminate(step);
    }
  }

  void raise_pivot(std::size_t step) {
    for (std::size_t row = step + 1; row < rows.size(); ++row) {
      const Node current = magnitude(rows[step].cells()[step]).real();
      const Truth swaps{less(current, magnitude(rows[row].cells()[step]).real()),
                        current.graph().boolean(true)};
      const Numeric upper = choose(swaps, rows[row], rows[step]);
      rows[row] = choose(swaps, rows[step], rows[row]);
      rows[step] = upper;
      determinant = choose(swaps, -determinant, determinant);
    }
  }

  void eliminate(std::size_t step) {
    const Numeric pivot = rows[step].cells()[step];
    Graph& graph = pivot.graph();
    // The rest of a singular matrix is NaN, which must not reach its determinant.
    const Numeric zero = graph.constant(0);
    determinant = choose({equal(determinant, zero).holds, graph.boolean(true)}, zero, determinant * pivot);
    rows[step] = rows[step] / pivot;
    for (std::size_t row = 0; row < rows.size(); ++row)
      if (row != step)
        rows[row] = rows[row] - rows[row].cells()[step] * rows[step];
  }

  std::vector<Numeric> rows;
  Numeric determinant;
};

Numeric inverse(const Numeric& matrix) {
  const std::size_t size = matrix.rows();
  if (size <= largest_by_cofactors) {
    const Numeric adjugate =
        tabulated(size, size, [&](std::size_t i, std::size_t j) { return cofactor(matrix, j, i); });
    return adjugate / determinant(matrix);
  }
  const Elimination elimination(matrix);
  return tabulated(size, size,
                   [&](std::size_t i, std::size_t j) { return elimination.rows[i].cells()[size + j]; });
}

} // namespace

Numeric cross(const Numeric& a, const Numeric& b) {
  if (!a.is_vector() || !b.is_vector() || a.cells().size() != 3 || b.cells().size() != 3 ||
      a.rows() != b.rows())
    return matrix_product(a, b);
  return tabulated(a.rows(), a.columns(), [&](std::size_t row, std::size_t column) {
    const std::size_t next = (row + column + 1) % 3;
    const std::size_t last = (next + 1) % 3;
    const Numeric forward = a.cells()[next] * b.cells()[last];
    return forward - a.cells()[last] * b.cells()[next];
  });
}

Numeric matrix_product(const Numeric& a, const Numeric& b) {
  if (a.is_undefined() || b.is_undefined())
    return a.is_undefined() ? a : b;
  if (!a.is_matrix() || !b.is_matrix() || a.columns() != b.rows())
    throw NoNumericForm("& is undefined between " + a.description() + " and " + b.description());
  return tabulated(a.rows(), b.columns(), [&](std::size_t row, std::size_t column) {
    Numeric sum = a.at(row, 0) * b.at(0, column);
    for (std::size_t k = 1; k < a.columns(); ++k)
      sum = sum + a.at(row, k) * b.at(k, column);
    return sum;
  });
}

Numeric matrix_power(const Numeric& matrix, const Numeric& exponent) {
  require_square(matrix);
  const Node count = exponent.real();
  if (!count.is(Op::Constant) || !count->value.abs().to_int())
    throw NoNumericForm("it raises a matrix to a power that is not a small integer");
  const Numeric unit = identity(matrix.graph(), matrix.rows());
  if (is_zero(count))
    return where_defined(matrix, unit);
  std::optional<Numeric> result;
  Numeric square = count->value.sign() < 0 ? inverse(matrix) : matrix;
  for (std::int64_t rest = *count->value.abs().to_int(); rest > 0; rest /= 2) {
    if (rest % 2 == 1)
      result = result ? matrix_product(*result, square) : square;
    if (rest > 1)
      square = matrix_product(square, square);
  }
  return *result;
}

Numeric determinant(const Numeric& matrix) {
  if (matrix.is_undefined())
    return matrix;
  require_square(matrix);
  if (matrix.rows() > largest_by_cofactors)
    return where_defined(matrix, Elimination(matrix).determinant);
  Numeric sum = matrix.graph().constant(0);
  for (std::size_t column = 0; column < matrix.columns(); ++column)
    sum = sum + matrix.at(0, column) * cofactor(matrix, 0, column);
  return sum;
}

} // namespace flx::kernel
