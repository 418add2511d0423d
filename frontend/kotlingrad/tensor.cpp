#include "frontend/kotlingrad/tensor.hpp"

#include "runtime/expr/expr.hpp"

namespace flx::frontend::kotlingrad {
namespace {

using enum BinaryOperator;

/// A scalar stands for every cell.
std::optional<Tensor> cell_by_cell(Terms& terms, Span span, BinaryOperator operation, const Tensor& a,
                                   const Tensor& b) {
  if (!a.is_scalar() && !b.is_scalar() && a.description() != b.description())
    return std::nullopt;
  Tensor result = a.is_scalar() ? b : a;
  for (std::size_t index = 0; index < result.cells.size(); ++index)
    result.cells[index] =
        terms.binary(span, operation, a.cells[a.is_scalar() ? 0 : index], b.cells[b.is_scalar() ? 0 : index]);
  return result;
}

const Term* add(Terms& terms, Span span, const Term* sum, const Term* term) {
  return sum == nullptr ? term : terms.binary(span, Add, sum, term);
}

/// A vector on the left is a row.
std::optional<Tensor> matrix_product(Terms& terms, Span span, const Tensor& a, const Tensor& b) {
  const std::size_t inner = a.rank == Rank::Vector ? a.cells.size() : a.columns;
  if (inner != b.rows())
    return std::nullopt;
  std::vector<const Term*> cells(a.cells.size() / inner * b.columns);
  for (std::size_t index = 0; index < cells.size(); ++index)
    for (std::size_t k = 0; k < inner; ++k)
      cells[index] = add(terms, span, cells[index],
                         terms.binary(span, Multiply, a.cells[index / b.columns * inner + k],
                                      b.cells[k * b.columns + index % b.columns]));
  if (a.rank != b.rank)
    return Tensor(Rank::Vector, 1, cells);
  return a.rank == Rank::Vector ? Tensor(cells.front()) : Tensor(Rank::Matrix, b.columns, cells);
}

} // namespace

std::string Tensor::description() const {
  if (rank == Rank::Matrix)
    return "a Mat" + std::to_string(rows()) + "x" + std::to_string(columns);
  return is_scalar() ? "a scalar" : "a Vec" + std::to_string(rows());
}

Variables Tensor::variables() const {
  Variables all;
  for (const Term* cell : cells)
    all.insert(cell->variables->begin(), cell->variables->end());
  return all;
}

Tensor Tensor::map(FunctionRef<const Term*(const Term*)> image) const {
  Tensor result = *this;
  for (const Term*& cell : result.cells)
    cell = image(cell);
  return result;
}

std::optional<Tensor> combine(Terms& terms, Span span, Infix operation, const Tensor& a, const Tensor& b) {
  const bool has_scalar = a.is_scalar() || b.is_scalar();
  const bool has_matrix = a.rank == Rank::Matrix || b.rank == Rank::Matrix;
  switch (operation) {
  case Infix::Plus:
  case Infix::Minus:
    if (a.rank != b.rank && !has_matrix)
      return std::nullopt;
    return cell_by_cell(terms, span, operation == Infix::Plus ? Add : Subtract, a, b);
  case Infix::Times:
  case Infix::Dot:
    if (operation == Infix::Dot && has_scalar && !has_matrix)
      return std::nullopt;
    if (has_scalar || (operation == Infix::Times && !has_matrix))
      return cell_by_cell(terms, span, Multiply, a, b);
    return matrix_product(terms, span, a, b);
  case Infix::Over:
    return b.is_scalar() ? cell_by_cell(terms, span, Divide, a, b) : std::nullopt;
  case Infix::Pow:
    break;
  }
  return a.is_scalar() && b.is_scalar() ? cell_by_cell(terms, span, Power, a, b) : std::nullopt;
}

const Term* norm(Terms& terms, Span span, const Tensor& vector, const Term* order) {
  const Rational degree = order->value.formula().number();
  const Term* sum = nullptr;
  for (const Term* cell : vector.cells) {
    const Term* size = degree.is_even() ? cell : terms.unary(span, TermKind::Magnitude, cell);
    sum = add(terms, span, sum, degree.is_one() ? size : terms.binary(span, Power, size, order));
  }
  return degree.is_one()
             ? sum
             : terms.binary(span, Power, sum, terms.constant(span, Expr(1 / degree.with_decimal(false))));
}

} // namespace flx::frontend::kotlingrad
