#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/joints.hpp"
#include "runtime/expr/pointwise.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/builtins/groups.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/open_variables.hpp"
#include "runtime/value/transformation.hpp"

#include <algorithm>

namespace flx {
namespace {

/// Differentiates by the variable `order` times. The result may still hold the variables.
Value derivative_of(const Value& given, const Expr& variable, std::int64_t order = 1) {
  const Value value = plain(given);
  if (value.is_matrix())
    return map_cells(value.as<Matrix>(),
                     [&](const Value& cell) { return derivative_of(cell, variable, order); });
  Expr formula = scalar_for("A derivative", value);
  for (std::int64_t done = 0; done < order && !formula.is_zero(); ++done) {
    spend();
    formula = diff_across_joints(formula, variable, OpenVariables::joints(), OpenVariables::destination());
  }
  return formula;
}

/// Leibniz's rule may give a value where the integral itself has none.
void require_convergence(const Opened& opened) {
  const Expr formula = opened.formula.is_scalar() ? opened.formula.formula() : 0;
  if (!formula.is_infinite() &&
      !any_node(formula, [](const Expr& node) { return node.is(fn::definite_integral); }))
    return;
  const Expr placed = substitute(formula, opened.variables, opened.points);
  if (OpenVariables::destination().on(placed).is_infinite())
    throw_undefined("There is no derivative here, as the function is infinite.");
}

Value differentiate(const char* name, const Value& subject, Value (*derivatives)(const Opened&, std::int64_t),
                    std::int64_t order = 1) {
  const auto transformer = [=](const Opened& opened) {
    if (substitute(opened.domain, opened.variables, opened.points).is(Constant::False))
      throw_undefined(order == 0 ? "The formula has no value here."
                                 : "There is no derivative here, as the function has no value.");
    if (order > 0)
      require_convergence(opened);
    return order == 0 ? opened.formula : derivatives(opened, order);
  };
  return transform(name, subject, Variables::Kept, transformer,
                   [](const Opened& opened) { return opened.points; });
}

std::vector<Value> partials(const Value& formula, const Opened& opened) {
  if (opened.variables.empty())
    throw_undefined("There is no variable to differentiate by; name one.");
  std::vector<Value> slopes;
  slopes.reserve(opened.variables.size());
  for (const Expr& variable : opened.variables)
    slopes.push_back(derivative_of(formula, variable));
  return slopes;
}

Value jacobian(const Opened& opened, std::int64_t /*order*/) {
  std::vector<Value> cells;
  const std::vector<Expr> outputs = scalars_of(opened.formula);
  for (const Expr& output : outputs)
    for (Value& slope : partials(output, opened))
      cells.push_back(std::move(slope));
  return make_matrix(outputs.size(), opened.variables.size(), std::move(cells));
}

Value gradient(const Opened& opened, std::int64_t /*order*/) {
  return make_matrix(opened.variables.size(), 1, partials(scalar_for("gradient", opened.formula), opened));
}

Value hessian(const Opened& opened, std::int64_t /*order*/) {
  const Expr formula = scalar_for("hessian", opened.formula);
  const std::vector<Value> slopes = partials(formula, opened);
  const std::size_t size = slopes.size();
  // Schwarz's theorem needs smoothness, which a derivative with cases may lack.
  const auto has_cases = [](const Value& entry) {
    return any_node(entry.formula(),
                    [](const Expr& node) { return node.is(fn::choose) || node.is(fn::slope_at); });
  };
  const bool is_smooth = !has_cases(formula) && std::none_of(slopes.begin(), slopes.end(), has_cases);
  std::vector<Value> cells(size * size);
  for (std::size_t row = 0; row < size; ++row)
    for (std::size_t column = 0; column < size; ++column) {
      const Value& mirrored = cells[column * size + row];
      cells[row * size + column] = column < row && is_smooth && !has_cases(mirrored)
                                       ? mirrored
                                       : derivative_of(slopes[row], opened.variables[column]);
    }
  return make_matrix(size, size, std::move(cells));
}

/// By several variables, the total derivative: a row of partial derivatives for each output.
Value total_derivative(const Opened& opened, std::int64_t order) {
  if (opened.variables.size() > 1 && order == 1)
    return jacobian(opened, order);
  const Expr variable =
      opened.variables.empty() ? fresh_symbol("x") : sole_variable("A higher derivative", opened);
  return derivative_of(opened.formula, variable, order);
}

} // namespace

List<Builtin> derivative_builtins() {
  static constexpr Builtin builtins[] = {
      {"diff",
       {1, 3},
       "diff(f, x, n): the n-th derivative by x; the first by default",
       [](Values x) {
         return differentiate("diff", x[0], total_derivative, x.size() > 1 ? count_for("diff", x[1]) : 1);
       },
       CallSyntax::Variable},
      {"gradient",
       {1, 2},
       "gradient(f, v): the column of partial derivatives",
       [](Values x) { return differentiate("gradient", x[0], gradient); },
       CallSyntax::Variable},
      {"jacobian",
       {1, 2},
       "jacobian(f, v): a row of partial derivatives for each cell of f",
       [](Values x) { return differentiate("jacobian", x[0], jacobian); },
       CallSyntax::Variable},
      {"hessian",
       {1, 2},
       "hessian(f, v): the matrix of second partial derivatives",
       [](Values x) { return differentiate("hessian", x[0], hessian); },
       CallSyntax::Variable},
  };
  return builtins;
}

} // namespace flx
