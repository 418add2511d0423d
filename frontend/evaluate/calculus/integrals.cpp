#include "frontend/evaluate/calculus/integrals.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/cases/exceptions.hpp"
#include "algebra/cases/real_parts.hpp"
#include "algebra/integrate/integrate.hpp"
#include "frontend/tree/builtins.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/line_memory.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/transformation.hpp"

namespace flx::frontend {
namespace {

/// One symbol for all variables that have this name and range. A whole number is taken as a real one.
Expr standard_variable(const Expr& variable) {
  static auto& known = *new std::vector<Expr>();
  Range range = variable.symbol().range;
  range.integer = false;
  if (range == Range())
    return symbol(variable.symbol().name);
  for (const Expr& other : known)
    if (other.symbol().name == variable.symbol().name && other.symbol().range == range)
      return other;
  return known.emplace_back(outside_line([&] { return fresh_symbol(variable.symbol().name, range); }));
}

/// `F := int(f, x)` is computed anew at each call of `F`, which must get the same constant every time.
std::optional<Expr> remembered_antiderivative(const Expr& integrand, const Expr& variable) {
  static auto& answers = *new LineMemory<ExprMap>;
  const Expr standard = standard_variable(variable);
  const Expr x = depends_on(integrand, standard) ? variable : standard;
  const Expr renamed = substitute(integrand, variable, x);
  const Expr key = hold(fn::derivative, {renamed, x});
  const Expr* known = answers.read().find(key);
  const Expr answer =
      known != nullptr ? *known : outside_line([&] { return integrate(renamed, x); }).value_or(key);
  answers.write().set(key, answer);
  return answer == key ? std::nullopt : std::optional(substitute(answer, x, variable));
}

/// It stays as it is until it is solved, perhaps once a parameter has a value.
constinit const Function antiderivative{
    .name = "int",
    .arity = 2,
    .latex = "\\int $0\\,d$1",
    .binding = Binding::Kept,
    .exact = [](Application x) { return remembered_antiderivative(x[0], x[1]); },
    .derivative =
        [](Application x, const Expr& variable) {
          return variable == x[1] ? x[0] : x.function(diff(x[0], variable), x[1]);
        }};

Value antiderivative_of(const Value& given, const Expr& x) {
  const Value value = plain(given);
  if (value.is_matrix())
    return map_cells(value.as<Matrix>(), [&](const Value& cell) { return antiderivative_of(cell, x); });
  const Expr integrand = scalar_for("An integral", value);
  const auto method = [&](Operands in) {
    const auto found = remembered_antiderivative(in[0], x);
    if (found) {
      assume_regular(*found);
      assume_real_parts(*found, x, in);
    }
    return found;
  };
  const auto unsolved = [&](Operands in) { return hold(antiderivative, {in[0], x}); };
  const Expr result = with_exceptions({{integrand}, {x}, method, unsolved}).value_or(unsolved({integrand}));
  return result.is(antiderivative) ? result : fn::plus_constant(result);
}

} // namespace

void install_integrals() {
  static constexpr Builtin builtins[] = {
      {.name = "int",
       .arity = {1, 2},
       .help = "int(f, x): an antiderivative by x",
       .run =
           [](Values x) {
             return transform("int", x[0], Variables::Kept, [](const Opened& opened) {
               return antiderivative_of(opened.formula, sole_variable("An integral", opened));
             });
           },
       .syntax = CallSyntax::Variable,
       .compile_time = true},
  };
  add_builtins(builtins);
}

} // namespace flx::frontend
