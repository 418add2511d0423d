#include "runtime/value/matrix.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/number/interval_matrix.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/rounding.hpp"

#include <algorithm>

namespace flx {
namespace {

using Result = std::optional<Value>;
using Op = BinaryOperator;

Value total(const std::vector<Value>& terms) {
  return operate(std::vector(terms.size() - 1, Op::Add), terms);
}

/// Blocks multiply as matrices.
Value times(const Value& a, const Value& b) {
  return operate(a.is_matrix() && b.is_matrix() ? Op::Meet : Op::Multiply, a, b);
}

Result product_in_balls(const Matrix& a, const Matrix& b) {
  const Precision precision(Rounding::bits());
  const auto left = bounds_of_cells(a);
  const auto right = left ? bounds_of_cells(b) : std::nullopt;
  return right ? Result(matrix_of_balls(a.rows, b.columns, multiply(*left, *right, a.columns)))
               : std::nullopt;
}

/// Makes no formula of a partial sum.
Value product_of_numbers(const Matrix& a, const Matrix& b) {
  const auto number = [](const Value& cell) -> const Rational& { return cell.as<ExprNode>().number; };
  spend(a.cells.size() * b.columns);
  std::vector<Value> cells;
  for (std::size_t row = 0; row < a.rows; ++row)
    for (std::size_t column = 0; column < b.columns; ++column) {
      spend();
      Rational total;
      for (std::size_t inner = 0; inner < a.columns; ++inner)
        total += number(a.at(row, inner)) * number(b.at(inner, column));
      cells.emplace_back(total);
    }
  return make_matrix(a.rows, b.columns, std::move(cells));
}

/// Whether the cells are numbers that a machine word holds with room to multiply.
bool is_short(const Matrix& matrix) {
  return std::all_of(matrix.cells.begin(), matrix.cells.end(), [](const Value& cell) {
    return cell.is_scalar() && cell.formula().is_number() &&
           (cell.formula().is_integer() || cell.formula().number().bits() <= 28);
  });
}

Value matrix_product(const Matrix& a, const Matrix& b) {
  check_cells(static_cast<double>(a.rows) * static_cast<double>(b.columns));
  const bool is_large = Rounding::is_open() && a.cells.size() * b.columns > 100'000;
  if (needs_rounding(a) || needs_rounding(b) || (is_large && !(is_short(a) && is_short(b))))
    if (Result bounded = product_in_balls(a, b))
      return *bounded;
  if (has_only_numbers(a) && has_only_numbers(b))
    return product_of_numbers(a, b);
  std::vector<Value> cells;
  std::vector<Value> terms(a.columns);
  for (std::size_t row = 0; row < a.rows; ++row)
    for (std::size_t column = 0; column < b.columns; ++column) {
      for (std::size_t inner = 0; inner < a.columns; ++inner)
        terms[inner] = times(a.at(row, inner), b.at(inner, column));
      cells.push_back(total(terms));
    }
  return make_matrix(a.rows, b.columns, std::move(cells));
}

Value cross_product(const Matrix& a, const Matrix& b) {
  const auto part = [&](std::size_t j, std::size_t k) {
    return a.cells[j] * b.cells[k] - a.cells[k] * b.cells[j];
  };
  return make_matrix(a.rows, a.columns, {part(1, 2), part(2, 0), part(0, 1)});
}

std::vector<Value> cell_by_cell(Op operation, const Matrix& a, const Matrix& b) {
  std::vector<Value> cells;
  cells.reserve(a.cells.size());
  for (std::size_t index = 0; index < a.cells.size(); ++index)
    cells.push_back(operate(operation, a.cells[index], b.cells[index]));
  return cells;
}

Result of_matrices(Op operation, const Matrix& a, const Matrix& b) {
  const bool like_vectors = a.is_vector() && b.is_vector() && a.cells.size() == b.cells.size();
  const bool spatial = like_vectors && a.cells.size() == 3;
  switch (operation) {
  case Op::Add:
  case Op::Subtract:
    return a.has_shape_of(b) ? Result(make_matrix(a.rows, a.columns, cell_by_cell(operation, a, b)))
                             : std::nullopt;
  case Op::Multiply:
    return like_vectors ? Result(total(cell_by_cell(operation, a, b))) : std::nullopt;
  case Op::Meet:
  case Op::Cross:
    if (spatial && (a.has_shape_of(b) || operation == Op::Cross))
      return cross_product(a, b);
    return a.columns == b.rows ? Result(matrix_product(a, b)) : std::nullopt;
  default:
    return std::nullopt;
  }
}

Value matrix_power(const Value& base, const Value& exponent) {
  const Matrix& matrix = base.as<Matrix>();
  if (matrix.rows != matrix.columns)
    throw TypeMismatch("Only a square matrix has powers, not " + describe(base) + ".", {base});
  if (!exponent.formula().is_integer())
    throw_undefined("The exponent of a matrix must be an integer.");
  Rational left = exponent.formula().number();
  Value square = left.sign() < 0 ? checked(inverse(base)) : base;
  Result result;
  for (left = left.abs(); !left.is_zero(); left = (left / 2).floor()) {
    if (left.is_odd())
      result = result ? checked(matrix_product(result->as<Matrix>(), square.as<Matrix>())) : square;
    if (left > 1)
      square = checked(matrix_product(square.as<Matrix>(), square.as<Matrix>()));
  }
  return result ? *result : identity_matrix(matrix.rows);
}

} // namespace

std::optional<Value> matrix_operation(BinaryOperator operation, const Value& a, const Value& b) {
  if (a.is_matrix() && b.is_matrix())
    return of_matrices(operation, a.as<Matrix>(), b.as<Matrix>());
  if (!a.is_scalar() && !b.is_scalar())
    return std::nullopt;
  const bool scales = operation == Op::Multiply || operation == Op::Cross;
  if (a.is_scalar())
    return scales ? Result(map_cells(b.as<Matrix>(), [&](const Value& cell) { return a * cell; }))
                  : std::nullopt;
  if (scales || operation == Op::Divide)
    return map_cells(a.as<Matrix>(), [&](const Value& cell) { return operate(operation, cell, b); });
  return operation == Op::Power || operation == Op::PowerBranches ? Result(matrix_power(a, b)) : std::nullopt;
}

Value matrix_literal(int columns, Values cells) {
  const auto width = static_cast<std::size_t>(columns);
  std::vector<Value> values(cells.begin(), cells.end());
  for (Value& cell : values)
    if (cell.is_function())
      cell = guarded([&] { return plain(cell); });
  return make_matrix(cells.size() / width, width, std::move(values));
}

bool has_only_numbers(const Matrix& matrix) {
  return std::all_of(matrix.cells.begin(), matrix.cells.end(),
                     [](const Value& cell) { return cell.is_scalar() && cell.formula().is_number(); });
}

Value transpose(const Matrix& matrix) {
  std::vector<Value> cells;
  cells.reserve(matrix.cells.size());
  for (std::size_t column = 0; column < matrix.columns; ++column)
    for (std::size_t row = 0; row < matrix.rows; ++row)
      cells.push_back(matrix.at(row, column));
  return make_matrix(matrix.columns, matrix.rows, std::move(cells));
}

Value identity_matrix(std::size_t size) {
  check_cells(static_cast<double>(size) * static_cast<double>(size));
  std::vector<Value> cells(size * size, 0);
  for (std::size_t index = 0; index < size; ++index)
    cells[index * size + index] = 1;
  return make_matrix(size, size, std::move(cells));
}

Expr norm(const Value& matrix) {
  std::vector<Expr> squares;
  for (const Expr& scalar : scalars_of(matrix))
    squares.push_back(pow(fn::abs(scalar), 2));
  return sqrt(sum(squares));
}

} // namespace flx
