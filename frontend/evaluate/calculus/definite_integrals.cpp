#include "frontend/evaluate/calculus/definite_integrals.hpp"

#include "algebra/integrate/definite/definite.hpp"
#include "frontend/tree/builtins.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/math_error.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/omissions.hpp"
#include "runtime/value/transformation.hpp"

namespace flx::frontend {
namespace {

/// The conditions of the domain as written that the reduced integrand no longer shows, as `euler^ln(x)` does
/// not. Single points do not matter to an integral.
Expr hidden_conditions(const Expr& integrand, const Expr& domain, const Expr& x) {
  ExprMap shown;
  for_each_node(integrand, [&](const Expr& node) {
    if (node.is_call() && node.function().domain != nullptr && depends_on(node, x))
      for_each_node(node.function().domain(application(node)),
                    [&](const Expr& part) { shown.set(part, part); });
  });
  std::vector<Expr> hidden;
  for (const Expr& condition : domain.is(fn::all) ? domain.operands() : Operands(&domain, &domain + 1))
    if (depends_on(condition, x) && !condition.is(fn::not_equal) && shown.find(condition) == nullptr)
      hidden.push_back(condition);
  return all_of(hidden);
}

/// Unlike the plain call, this accepts a value that is closed in some cases only.
Expr in_cases(const Expr& integrand, const Expr& x, const Expr& from, const Expr& to) {
  if (is_imaginary(from) || is_imaginary(to) || integrand.is_zero() || from == to)
    return fn::definite_integral(integrand, x, from, to);
  return integrate_between(integrand, x, from, to)
      .value_or(hold(fn::definite_integral, {integrand, x, from, to}));
}

Value integral_of(const Value& given, const Opened& opened, const Expr& from, const Expr& to) {
  const Value value = plain(given);
  if (value.is_matrix())
    return map_cells(value.as<Matrix>(),
                     [&](const Value& cell) { return integral_of(cell, opened, from, to); });
  const Expr& declared = sole_variable("defInt", opened);
  const Expr x = declared.symbol().range == Range{} ? declared : fresh_symbol(declared.symbol().name);
  const Expr integrand = substitute(scalar_for("defInt", value), declared, x);
  if (is_condition(integrand))
    throw_undefined("defInt takes a number's formula, not a condition.");
  const Expr domain = all_of({opened.domains.front().as<Collection>().contains(x),
                              hidden_conditions(integrand, substitute(opened.domain, declared, x), x)});
  const auto restricted = [&](const Expr& formula) {
    return in_cases(fn::choose(domain, formula, hold(fn::undefined, {})), x, from, to);
  };
  return restricted(0).is_zero() ? in_cases(integrand, x, from, to) : restricted(integrand);
}

Value definite_integral(Values x) {
  if (x.size() != 3)
    throw_undefined("defInt needs both bounds: defInt(f, x, from, to).");
  const Expr from = scalar_for("A bound of defInt", x[1]);
  const Expr to = scalar_for("A bound of defInt", x[2]);
  return transform("defInt", x[0], Variables::Consumed, [=](const Opened& opened) {
    Omissions::disregard(sole_variable("defInt", opened));
    return integral_of(opened.formula, opened, from, to);
  });
}

} // namespace

void install_definite_integral() {
  static constexpr Builtin builtins[] = {{.name = "defInt",
                                          .arity = {4, 4},
                                          .help = "defInt(f, x, from, to): the definite integral",
                                          .run = definite_integral,
                                          .syntax = CallSyntax::Variable,
                                          .consumes_variables = true,
                                          .compile_time = true}};
  add_builtins(builtins);
}

} // namespace flx::frontend
