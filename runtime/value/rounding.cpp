#include "runtime/value/rounding.hpp"

#include "runtime/expr/enclose.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/memory.hpp"

#include <algorithm>

namespace flx {

bool needs_rounding(const Matrix& matrix) {
  return Rounding::is_open() && std::any_of(matrix.cells.begin(), matrix.cells.end(), [](const Value& cell) {
           return cell.is_scalar() && (ball_bounds(cell.formula()) != nullptr ||
                                       (cell.formula().is_number() && is_long(cell.formula().number())));
         });
}

std::optional<std::vector<Interval>> bounds_of_cells(const Matrix& matrix) {
  const HeldBytes room(matrix.cells.size() * static_cast<std::size_t>(Precision::bits() / 4));
  std::vector<Interval> bounds;
  bounds.reserve(matrix.cells.size());
  for (const Value& cell : matrix.cells) {
    spend(4);
    if (!cell.is_scalar())
      return std::nullopt;
    const Expr formula = cell.formula();
    if (const Interval* own = ball_bounds(formula))
      bounds.push_back(*own);
    else if (formula.is_number())
      bounds.emplace_back(formula.number());
    else if (Box box = is_constant(formula) ? enclose(formula) : Box::unknown();
             box.is_finite() && box.is_real())
      bounds.push_back(std::move(box.re));
    else
      return std::nullopt;
  }
  return bounds;
}

Value matrix_of_balls(std::size_t rows, std::size_t columns, std::vector<Interval> bounds) {
  std::vector<Value> cells;
  cells.reserve(bounds.size());
  for (Interval& cell : bounds)
    cells.emplace_back(make_ball(std::move(cell)));
  return make_matrix(rows, columns, std::move(cells));
}

} // namespace flx
