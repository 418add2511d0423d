#include "stdlib/primitives/primitives.hpp"

#include "algebra/integrate/integrate.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/primes.hpp"
#include "algebra/poly/univariate.hpp"
#include "algebra/simplify/zero.hpp"
#include "frontend/evaluate/calculus/equations.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/print/latex_prose.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/matrix.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/transformation.hpp"
#include "stdlib/primitives/extrema.hpp"

namespace flx::stdlib {
namespace {

Value sequence(Values elements) { return listed_collection(ValueKind::Sequence, elements); }

Value on_curve(const char* name, Values x, Value (*question)(const Curve&)) {
  if (x.size() == 2)
    throw_undefined(std::string(name) + " needs both ends of the interval.");
  const Expr from = x.size() > 1 ? scalar_for(name, x[1]) : -infinity();
  const Expr to = x.size() > 1 ? scalar_for(name, x[2]) : infinity();
  return transform(name, x[0], Variables::Consumed,
                   [=](const Opened& opened) { return question(curve_of(name, opened, from, to)); });
}

Value opened_problem(Values x) {
  const Value problem = transform("Steps", x[0], Variables::Consumed, [](const Opened& opened) {
    return sequence(
        {opened.formula, opened.variables.empty() ? symbol("x") : sole_variable("Steps", opened)});
  });
  return plain(problem);
}

Value step_value(const IntegrationStep& step) {
  std::vector<Value> substitutions;
  substitutions.reserve(step.substitutions.size());
  for (const auto& [variable, meaning] : step.substitutions)
    substitutions.push_back(sequence({variable, meaning}));
  std::vector<Value> parts;
  parts.reserve(step.parts.size());
  for (const IntegrationStep& part : step.parts)
    parts.push_back(step_value(part));
  return sequence({make_text(std::string(step.method), latex_prose(step.method)), step.integrand,
                   step.variable, step.antiderivative, sequence(substitutions), sequence(parts)});
}

Value integration(Values x) {
  const auto step = integrate_in_steps(scalar_for("Steps::int", x[0]), x[1].formula());
  return step ? step_value(*step) : sequence({});
}

Value partial_fraction_terms(Values x) {
  const Expr variable = x[1].formula();
  const auto fraction = to_fraction_in(x[0].formula(), variable);
  if (!fraction)
    return sequence({x[0]});
  const PartialFractions split = partial_fractions(*fraction, variable);
  std::vector<Value> terms;
  if (const Expr whole = split.polynomial.formula(variable); !whole.is_zero())
    terms.emplace_back(whole);
  for (const PartialFraction& part : split.fractions)
    terms.emplace_back(part.numerator.formula(variable) / pow(part.base.formula(variable), part.exponent));
  return sequence(terms);
}

/// The generic roots of a monic polynomial hold everywhere, though some may meet. So their number is known.
Value spectrum(Values x) {
  const Value given = plain(x[0]);
  const Matrix& matrix = matrix_for("An eigenvalue", given);
  const Expr z = fresh_symbol("z", {.complex = true});
  std::vector<Value> cells;
  cells.reserve(matrix.cells.size());
  for (const Value& cell : matrix.cells)
    cells.push_back(Value(cells.size() % (matrix.columns + 1) == 0 ? z : 0) - cell);
  const Expr polynomial = determinant(checked(make_matrix(matrix.rows, matrix.columns, cells)));
  return frontend::solve_generically(
      {fn::equal(polynomial, 0), frontend::Layout::of(z), {standard_domain(Domain::Complexes)}});
}

Value proves_prime(Values x) {
  const Expr number = scalar_for("A primality proof", x[0]);
  return truth(number.is_integer() && is_prime(number.number()));
}

constexpr Builtin on_formula(const char* name, std::size_t most, Value (*run)(Values)) {
  return {name, {1, most}, "", run, CallSyntax::Variable, true, false, true};
}

constexpr Builtin on_values(const char* name, std::size_t count, Value (*run)(Values)) {
  return {.name = name, .arity = {count, count}, .run = run, .compile_time = true};
}

} // namespace

List<Builtin> primitives() {
  static constexpr Builtin all[] = {
      on_formula("argmax", 4, [](Values x) { return on_curve("maximum", x, maximum_of); }),
      on_formula("argmin", 4, [](Values x) { return on_curve("minimum", x, minimum_of); }),
      on_formula("critical", 2, [](Values x) { return on_curve("criticalPoints", x, critical_points); }),
      on_formula("inflections", 2,
                 [](Values x) { return on_curve("inflectionPoints", x, inflection_points); }),
      // seq(formula, variable)
      on_formula("opened", 2, opened_problem),
      // seq(method, integrand, variable, antiderivative, substitutions, parts), or seq()
      on_values("integration", 2, integration),
      on_values("fractions", 2, partial_fraction_terms),
      on_values("vanishes", 1,
                [](Values x) -> Value { return truth(proves_zero(scalar_for("A zero test", x[0]))); }),
      on_values("spectrum", 1, spectrum),
      on_values("provesPrime", 1, proves_prime),
  };
  return all;
}

} // namespace flx::stdlib
