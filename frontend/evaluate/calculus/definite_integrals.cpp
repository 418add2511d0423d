#include "frontend/evaluate/calculus/definite_integrals.hpp"

#include "algebra/integrate/definite/definite.hpp"
#include "frontend/tree/builtins.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/shape.hpp"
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
  for (const Expr& condition : conjuncts_of(domain))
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

/// Where the domain is one interval, as that of an inverse is, it is enough that both bounds lie in its
/// closure.
std::optional<Expr> within_interval(const Expr& integrand, const Expr& domain, const Expr& x,
                                    const Expr& from, const Expr& to) {
  const std::vector<Expr> limits = conjuncts_of(domain);
  std::vector<Expr> inside;
  for (const Expr& limit : limits) {
    if ((!limit.is(fn::less) && !limit.is(fn::less_equal)) ||
        !as_linear(limit.operand(0) - limit.operand(1), x))
      return std::nullopt;
    for (const Expr& bound : {from, to})
      inside.push_back(substitute(hold(fn::less_equal, limit.operands()), x, bound));
  }
  const Expr value = choose_lazily(
      all_of(inside),
      [&] {
        return in_cases(substitute(integrand, limits, std::vector(limits.size(), truth(true))), x, from, to);
      },
      [] { return hold(fn::undefined, {}); });
  return any_node(value, [](const Expr& node) { return node.is(fn::definite_integral); })
             ? std::nullopt
             : std::optional(value);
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
  if (HeldIntegrals::are_wanted())
    return hold(fn::definite_integral, {integrand, x, from, to});
  const auto restricted = [&](const Expr& formula) {
    return in_cases(fn::choose(domain, formula, hold(fn::undefined, {})), x, from, to);
  };
  if (restricted(0).is_zero())
    return in_cases(integrand, x, from, to);
  const Expr whole = restricted(integrand);
  const bool has_open_bound =
      !from.is_infinite() && !to.is_infinite() && !(is_constant(from) && is_constant(to));
  return whole.is(fn::definite_integral) && has_open_bound
             ? within_interval(integrand, domain, x, from, to).value_or(whole)
             : whole;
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
