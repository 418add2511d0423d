#include "frontend/evaluate/calculus/forms.hpp"

#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/poly/linear.hpp"
#include "algebra/simplify/simplify.hpp"
#include "algebra/simplify/trigonometric.hpp"
#include "frontend/tree/builtins.hpp"
#include "runtime/doubles/builtins.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/reduce.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/matrix.hpp"
#include "runtime/value/substitute.hpp"
#include "runtime/value/transformation.hpp"

#include <algorithm>

namespace flx::frontend {
namespace {

Value in_form(const char* name, const Value& subject, Expr (*form)(const Expr&)) {
  const auto apply_form = [form](const Value& value) {
    return map_formulas(value, [&](const Expr& formula) { return form(formula); });
  };
  if (!subject.is_function())
    return apply_form(plain(subject));
  return transform(
      name, subject, Variables::Kept, [=](const Opened& opened) { return apply_form(opened.formula); },
      [](const Opened& opened) { return opened.points; });
}

/// Factors each side of a comparison, and each branch of a choice.
Expr factor_parts(const Expr& formula) {
  const bool has_parts = formula.is_call() && (formula.function().is_condition || formula.is(fn::choose));
  return has_parts ? map_operands(formula, factor_parts) : factor(formula);
}

/// The cells of a square matrix as rational functions.
class SymbolicMatrix {
public:
  explicit SymbolicMatrix(const Matrix& matrix) {
    std::vector<Expr> cells;
    for (const Value& cell : matrix.cells) {
      const Expr& formula = cells.emplace_back(scalar_for("A determinant", cell));
      if (formula.node()->plain != formula.node())
        decimal_ = formula;
    }
    const std::vector<Fraction> fractions = to_fractions(cells);
    for (auto first = fractions.begin(); first != fractions.end();
         first += static_cast<std::ptrdiff_t>(matrix.columns))
      rows_.emplace_back(first, first + static_cast<std::ptrdiff_t>(matrix.columns));
  }

  const FractionMatrix& rows() const { return rows_; }

  /// The shorter way with Pythagoras' identity is taken, so that a rotation has the determinant 1.
  Expr formula_of(Fraction value) const {
    const auto size = [](const Fraction& f) {
      return f.numerator().term_count() + f.denominator().term_count();
    };
    for (const Squares squares : {Squares::OfSines, Squares::OfCosines})
      if (const Fraction other = without_squares(value, squares); size(other) < size(value))
        value = other;
    return with_decimals_of(decimal_, value.formula());
  }

private:
  FractionMatrix rows_;
  Expr decimal_;
};

bool has_infinite_cell(const Matrix& matrix) {
  return std::any_of(matrix.cells.begin(), matrix.cells.end(),
                     [](const Value& cell) { return cell.is_scalar() && cell.formula().is_infinite(); });
}

/// What is too large to multiply out is left to the runtime, which keeps it as a graph of minors.
constexpr std::uint64_t matrix_steps = 30'000'000;

std::optional<Expr> symbolic_determinant(const Matrix& matrix) {
  if (has_infinite_cell(matrix))
    return std::nullopt;
  return within_budget(matrix_steps, [&] {
    const SymbolicMatrix cells(matrix);
    const Fraction value = determinant(cells.rows());
    return std::optional(vanishes(value) ? 0 : cells.formula_of(value));
  });
}

std::optional<Value> symbolic_inverse(const Matrix& matrix) {
  if (has_infinite_cell(matrix))
    return std::nullopt;
  return within_budget(matrix_steps, [&] {
    const SymbolicMatrix cells(matrix);
    const auto rows = inverse(cells.rows());
    if (!rows)
      throw_undefined("This matrix is singular, so it has no inverse.");
    std::vector<Value> result;
    for (const FractionRow& row : *rows)
      for (const Fraction& cell : row)
        result.emplace_back(cells.formula_of(cell));
    return std::optional(make_matrix(matrix.rows, matrix.columns, std::move(result)));
  });
}

} // namespace

void install_forms() {
  static constexpr Builtin builtins[] = {
      {.name = "expand",
       .arity = {1, 1},
       .help = "expand(f): with products and whole powers of sums multiplied out",
       .run = [](Values x) { return in_form("expand", x[0], expand); },
       .compile_time = true},
      {.name = "factor",
       .arity = {1, 1},
       .help = "factor(f): as a product of polynomials that are irreducible over the rationals",
       .run = [](Values x) { return in_form("factor", x[0], factor_parts); },
       .compile_time = true},
      {.name = "simplify",
       .arity = {1, 1},
       .help = "simplify(f): the shortest form found that has the same value",
       .run =
           [](Values x) {
             return in_form("simplify", x[0], [](const Expr& formula) { return reduce(simplify(formula)); });
           },
       .compile_time = true},
  };
  add_builtins(builtins);
  doubles::factor_hook.install([](const Expr& formula) { return std::optional(factor(formula)); });
  determinant_hook.install(symbolic_determinant);
  matrix_inverse_hook.install(symbolic_inverse);
}

} // namespace flx::frontend
