#include "frontend/evaluate/calculus/series.hpp"

#include "algebra/series/taylor.hpp"
#include "frontend/evaluate/calculus/limits.hpp"
#include "frontend/evaluate/calculus/whole_series.hpp"
#include "frontend/tree/builtins.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"

namespace flx::frontend {
namespace {

/// Whether the formula has a value all about the point, by its declared and written domain.
bool is_well_inside(const Restricted& within, const Expr& point) {
  if (!within.formula.is(fn::choose) || !within.formula.operand(2).is(fn::undefined))
    return true;
  const Expr strict = transform(within.formula.operand(0), [](const Expr& node) {
    if (node.is(fn::in_integers))
      return truth(true);
    return node.is(fn::less_equal) ? fn::less(node.operand(0), node.operand(1)) : node;
  });
  try {
    return !substitute(strict, within.variable, point).is(Constant::False);
  } catch (const MathError&) {
    return false;
  }
}

TaylorProblem problem_of(const Expr& formula, const Opened& opened, const std::optional<Value>& point) {
  TaylorProblem problem{formula, {}, {}, opened.variables};
  if (opened.variables.empty())
    problem.arguments.push_back(symbol("x"));
  const std::size_t count = problem.arguments.size();
  problem.points = point ? scalars_of(plain(*point)) : std::vector<Expr>(count);
  if (problem.points.size() != count)
    throw_undefined("This has " + std::to_string(count) + (count == 1 ? " variable" : " variables") +
                    ", and the point needs a cell for each; to name one, write taylor(f, x -> a).");
  for (const Expr& argument : problem.arguments)
    problem.variables.push_back(
        fresh_symbol(argument.symbol().name, {.complex = argument.symbol().range.complex}));
  problem.formula = substitute(formula, problem.arguments, problem.variables);
  if (opened.variables.size() == 1)
    if (const Restricted within = restricted(formula, opened, problem.points[0]);
        !is_well_inside(within, problem.points[0]))
      problem.formula = substitute(within.formula, within.variable, problem.variables[0]);
  return problem;
}

Value expansion(const Value& value, const Opened& opened, const std::optional<Value>& point,
                const std::optional<Expr>& degree) {
  if (value.is_matrix() && degree)
    return map_cells(value.as<Matrix>(),
                     [&](const Value& cell) { return expansion(cell, opened, point, degree); });
  TaylorProblem problem = problem_of(scalar_for("A whole series", value), opened, point);
  return degree ? taylor_polynomial(problem, *degree) : whole_series(std::move(problem));
}

Value run_taylor(const char* name, const Value& subject, const std::optional<Value>& point, Values degree) {
  const auto top = degree.empty() ? std::nullopt : std::optional(scalar_for(name, degree.front()));
  return transform(name, subject, Variables::Kept,
                   [=](const Opened& opened) { return expansion(opened.formula, opened, point, top); });
}

std::optional<Expr> find_series(Application x) {
  if (!x[3].is_number())
    return std::nullopt;
  return ordered_terms(hold(x.function, x.arguments), {x[0], x[2]}, {x[1]},
                       [&](Operands in) { return series_terms(in[0], x[1], in[1], x[3].number()); });
}

/// `(formula, x, point, order)`.
constinit const Function open_series{.name = "series",
                                     .arity = 4,
                                     .notation = "series($0, $1 -> $2, $3)",
                                     .binding = Binding::Kept,
                                     .takes_infinity = true,
                                     .exact = [](Application x) {
                                       const auto found = find_series(x);
                                       return found ? std::optional(plain(*found).formula()) : std::nullopt;
                                     }};

Value run_series(Values x) {
  const Expr point = scalar_for("The point of a series", x[1]);
  const Expr order = scalar_for("The order of a series", x[2]);
  if (!order.is_number() && !order.has_symbols())
    throw_undefined("The order of a series must be a rational number.");
  return transform("series", x[0], Variables::Kept, [=](const Opened& opened) {
    const Expr& variable = sole_variable("series", opened);
    return map_formulas(opened.formula, [&](const Expr& formula) {
      const Restricted within = restricted(formula, opened, point);
      const auto found = find_series({open_series, {within.formula, within.variable, point, order}});
      return found ? substitute(Value(*found), {within.variable}, {variable}).formula()
                   : hold(open_series, {formula, variable, point, order});
    });
  });
}

} // namespace

void install_series() {
  static constexpr Builtin builtins[] = {
      {.name = "taylor",
       .arity = {2, 3},
       .help = "taylor(f, a, n): the Taylor polynomial at a through degree n; without n, the sequence of all "
               "terms",
       .run = [](Values x) { return run_taylor("taylor", x[0], x[1], x.drop(2)); },
       .syntax = CallSyntax::OptionalApproach,
       .compile_time = true},
      {.name = "maclaurin",
       .arity = {1, 2},
       .help = "maclaurin(f, n): the Taylor polynomial at 0 through degree n; without n, the sequence of all "
               "terms",
       .run = [](Values x) { return run_taylor("maclaurin", x[0], std::nullopt, x.drop(1)); },
       .syntax = CallSyntax::ImpliedVariable,
       .compile_time = true},
      {.name = "series",
       .arity = {3, 3},
       .help = "series(f, x -> a, n): the terms through order n, with poles, roots and logarithms; a may be "
               "infinite",
       .run = run_series,
       .syntax = CallSyntax::OptionalApproach,
       .compile_time = true},
  };
  add_builtins(builtins);
}

} // namespace flx::frontend
