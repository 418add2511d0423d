#include "frontend/evaluate/calculus/limits.hpp"

#include "algebra/limit/limit.hpp"
#include "frontend/tree/builtins.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"

#include <algorithm>

namespace flx::frontend {
namespace {

/// `(formula, x, point)`: a limit that stays as it is until it is found, perhaps once a parameter has a
/// value.
template <Side From>
constexpr Function open_limit(const char* name, const char* notation, const char* latex) {
  return {.name = name,
          .arity = 3,
          .notation = notation,
          .latex = latex,
          .binding = Binding::Bound,
          .takes_infinity = true,
          .exact = [](Application x) { return limit(x[0], x[1], x[2], From); }};
}

constinit const Function two_sided_limit =
    open_limit<Side::Both>("limit", "limit($0, $1 -> $2)", "\\lim_{$1 \\to $2}\\left($0\\right)");
constinit const Function left_limit = open_limit<Side::Left>("limit from the left", "limit($0, $1 -> $2-)",
                                                             "\\lim_{$1 \\to {$2}^-}\\left($0\\right)");
constinit const Function right_limit = open_limit<Side::Right>("limit from the right", "limit($0, $1 -> $2+)",
                                                               "\\lim_{$1 \\to {$2}^+}\\left($0\\right)");

/// Whether a condition can rule out much of a neighbourhood. `x \= 1` cannot, nor can the poles of `gamma`.
bool bounds_variable(const Expr& condition, const Expr& x) {
  return depends_on(condition, x) && !any_node(condition, [](const Expr& node) {
           return node.is(fn::not_equal) || node.is(fn::negation);
         });
}

std::vector<Expr> conjuncts(const Expr& condition) {
  return condition.is(fn::all) ? std::vector(condition.operands().begin(), condition.operands().end())
                               : std::vector{condition};
}

Value limit_of(const Value& value, const Opened& opened, const Expr& point, int side) {
  if (value.is_matrix())
    return map_cells(value.as<Matrix>(),
                     [&](const Value& cell) { return limit_of(cell, opened, point, side); });
  const Expr formula = scalar_for("limit", value);
  const auto [within_domain, x] = restricted(formula, opened, point);
  if (x.symbol().range.integer && !point.is_infinite())
    throw_undefined("A variable that is a whole number has a limit at infinity only.");
  const Side from = side == 0 ? Side::Both : side < 0 ? Side::Left : Side::Right;
  if (const auto found = limit(within_domain, x, point, from))
    return *found;
  const Function& open = from == Side::Both ? two_sided_limit : from == Side::Left ? left_limit : right_limit;
  return hold(open, {formula, opened.variables.front(), point});
}

Value run_limit(Values x) {
  const Expr point = scalar_for("The point of a limit", x[1]);
  const int side = static_cast<int>(*x[2].formula().to_int());
  return transform("limit", x[0], Variables::Consumed,
                   [=](const Opened& opened) { return limit_of(opened.formula, opened, point, side); });
}

} // namespace

Restricted restricted(const Expr& formula, const Opened& opened, const Expr& point) {
  const Expr& declared = sole_variable("A limit", opened);
  const std::vector<Expr> written = conjuncts(opened.domain);
  const Range& range = declared.symbol().range;
  const bool is_whole = std::any_of(written.begin(), written.end(), [&](const Expr& condition) {
    return condition.is(fn::in_integers) && (condition.operand(0) - declared).is_integer();
  });
  const Expr x =
      fresh_symbol(declared.symbol().name, {.complex = range.complex, .integer = range.integer || is_whole});
  std::vector<Expr> bounds;
  if (!range.complex && !is_imaginary(point))
    for (const Expr& condition : conjuncts(all_of(
             {opened.domains.front().as<Collection>().contains(x), substitute(opened.domain, declared, x)})))
      if (bounds_variable(condition, x))
        bounds.push_back(condition);
  return {fn::choose(all_of(bounds), substitute(formula, declared, x), hold(fn::undefined, {})), x};
}

void install_limits() {
  static constexpr Builtin builtins[] = {
      {.name = "limit",
       .arity = {2, 2},
       .help = "limit(f, x -> a): the limit; from one side with `a+` or `a-`",
       .run = run_limit,
       .syntax = CallSyntax::Approach,
       .consumes_variables = true,
       .compile_time = true},
  };
  add_builtins(builtins);
}

} // namespace flx::frontend
