#include "frontend/evaluate/calculus/limits.hpp"

#include "algebra/cases/exceptions.hpp"
#include "algebra/cases/open_case.hpp"
#include "algebra/limit/joint/joint.hpp"
#include "frontend/tree/builtins.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/omissions.hpp"

#include <algorithm>

namespace flx::frontend {
namespace {

/// `call` is the limit as it stays where it is not found.
std::optional<Expr> find_limit(const Expr& call, const Expr& formula, const std::vector<Approach>& ways) {
  std::vector<Expr> inputs{formula};
  std::vector<Expr> variables;
  for (const Approach& way : ways) {
    const Symbol& own = way.variable.symbol();
    inputs.front() =
        substitute(inputs.front(), way.variable, variables.emplace_back(fresh_symbol(own.name, own.range)));
    inputs.push_back(way.point);
  }
  return for_all_parameters(call, inputs, variables, [&](Operands in) {
    std::vector<Approach> moved;
    moved.reserve(ways.size());
    for (std::size_t index = 0; index < ways.size(); ++index)
      moved.push_back({variables[index], in[index + 1], ways[index].side});
    return moved.size() == 1 ? limit(in[0], variables[0], in[1], moved[0].side) : joint_limit(in[0], moved);
  });
}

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
          .exact = [](Application x) {
            return find_limit(hold(x.function, x.arguments), x[0], {{x[1], x[2], From}});
          }};
}

constinit const Function two_sided_limit =
    open_limit<Side::Both>("limit", "limit($0, $1 -> $2)", "\\lim_{$1 \\to $2}\\left($0\\right)");
constinit const Function left_limit = open_limit<Side::Left>("limit from the left", "limit($0, $1 -> $2-)",
                                                             "\\lim_{$1 \\to {$2}^-}\\left($0\\right)");
constinit const Function right_limit = open_limit<Side::Right>("limit from the right", "limit($0, $1 -> $2+)",
                                                               "\\lim_{$1 \\to {$2}^+}\\left($0\\right)");

/// `(formula, x, point)`: one variable of a limit in several, which `open_joint_limit` holds.
constexpr Function open_approach(const char* name, const char* notation, const char* latex) {
  return {.name = name,
          .arity = 3,
          .notation = notation,
          .latex = latex,
          .binding = Binding::Bound,
          .takes_infinity = true};
}

/// In the order of `Side`.
constinit const Function approaches[] = {
    open_approach("approach", "$0, $1 -> $2", "$0,\\ $1 \\to $2"),
    open_approach("approach from the left", "$0, $1 -> $2-", "$0,\\ $1 \\to {$2}^-"),
    open_approach("approach from the right", "$0, $1 -> $2+", "$0,\\ $1 \\to {$2}^+")};

std::optional<Expr> retry_joint_limit(Application x) {
  std::vector<Approach> ways;
  for (Expr formula = x[0];; formula = Expr(formula.operand(0))) {
    const Function* way = std::find_if(std::begin(approaches), std::end(approaches),
                                       [&](const Function& one) { return formula.is(one); });
    if (way == std::end(approaches))
      return find_limit(hold(x.function, x.arguments), formula, ways);
    ways.push_back({formula.operand(1), formula.operand(2), static_cast<Side>(way - approaches)});
  }
}

constinit const Function open_joint_limit{.name = "limit in several variables",
                                          .notation = "limit($0)",
                                          .latex = "\\lim\\left($0\\right)",
                                          .exact = retry_joint_limit};

/// Whether a condition can rule out much of a neighbourhood. `x \= 1` cannot, nor can the poles of `gamma`.
bool bounds_variable(const Expr& condition, const Expr& x) {
  return depends_on(condition, x) && !any_node(condition, [](const Expr& node) {
           return node.is(fn::not_equal) || node.is(fn::negation);
         });
}

/// Stands for a variable, and knows no bounds.
Expr unbounded(const Expr& declared, const Expr& domain) {
  const std::vector<Expr> written = conjuncts_of(domain);
  const Range& range = declared.symbol().range;
  const bool is_whole = std::any_of(written.begin(), written.end(), [&](const Expr& condition) {
    return condition.is(fn::in_integers) && (condition.operand(0) - declared).is_integer();
  });
  return fresh_symbol(declared.symbol().name,
                      {.complex = range.complex, .integer = range.integer || is_whole});
}

void require_approachable(const Expr& x, const Expr& point) {
  if (x.symbol().range.integer && !point.is_infinite())
    throw_undefined("A variable that is a whole number has a limit at infinity only.");
}

Expr limit_in_one(const Expr& formula, const Opened& opened, const Approach& way) {
  const auto [within_domain, x] = restricted(formula, opened, way.point);
  require_approachable(x, way.point);
  Omissions::disregard(opened.variables.front());
  const Function& open = way.side == Side::Both   ? two_sided_limit
                         : way.side == Side::Left ? left_limit
                                                  : right_limit;
  const Expr call = hold(open, {formula, opened.variables.front(), way.point});
  return find_limit(call, within_domain, {{x, way.point, way.side}}).value_or(call);
}

Expr limit_in_several(const Expr& formula, const Opened& opened, std::vector<Approach> ways) {
  if (opened.variables.size() != ways.size())
    throw_undefined("A limit needs an arrow for each of its variables.");
  std::vector<Expr> variables;
  std::vector<Expr> conditions;
  for (std::size_t index = 0; index < ways.size(); ++index) {
    const Expr& x =
        variables.emplace_back(ways[index].variable = unbounded(opened.variables[index], opened.domain));
    require_approachable(x, ways[index].point);
    if (is_real(x) && !is_imaginary(ways[index].point))
      conditions.push_back(opened.domains[index].as<Collection>().contains(x));
  }
  conditions.push_back(substitute(opened.domain, opened.variables, variables));
  const Expr plain = substitute(formula, opened.variables, variables);
  const auto within = [&](const std::vector<Expr>& domain) {
    return choose_lazily(
        all_of(domain), [&] { return plain; }, [] { return hold(fn::undefined, {}); });
  };
  std::vector<Expr> bounds = conjuncts_of(all_of(conditions));
  std::erase_if(bounds, [&](const Expr& condition) {
    return std::none_of(variables.begin(), variables.end(),
                        [&](const Expr& x) { return bounds_variable(condition, x); });
  });
  Expr held = within(bounds);
  for (const auto& [x, point, side] : ways)
    held = hold(approaches[static_cast<std::size_t>(side)], {held, x, point});
  const Expr call = hold(open_joint_limit, {held});
  return find_limit(call, within(conditions), ways).value_or(call);
}

Value limit_of(const Value& value, const Opened& opened, const std::vector<Approach>& ways) {
  if (value.is_matrix())
    return map_cells(value.as<Matrix>(), [&](const Value& cell) { return limit_of(cell, opened, ways); });
  const Expr formula = scalar_for("limit", value);
  return ways.size() == 1 ? limit_in_one(formula, opened, ways.front())
                          : limit_in_several(formula, opened, ways);
}

Value run_limit(Values x) {
  std::vector<Approach> ways;
  for (std::size_t index = 1; index + 1 < x.size(); index += 2) {
    const Expr& side = x[index + 1].formula();
    ways.push_back({{},
                    scalar_for("The point of a limit", x[index]),
                    side.is_zero()      ? Side::Both
                    : is_negative(side) ? Side::Left
                                        : Side::Right});
  }
  return transform("limit", x[0], Variables::Consumed,
                   [=](const Opened& opened) { return limit_of(opened.formula, opened, ways); });
}

} // namespace

std::optional<Expr> for_all_parameters(const Expr& call, std::vector<Expr> inputs,
                                       std::vector<Expr> variables,
                                       FunctionRef<std::optional<Expr>(Operands)> method) {
  const OpenCase open(call);
  const auto value = with_exceptions(
      {std::move(inputs), std::move(variables), method, [&](Operands) { return open.stand_in(); }});
  return value ? std::optional(open.filled_in(*value)) : std::nullopt;
}

Restricted restricted(const Expr& formula, const Opened& opened, const Expr& point) {
  const Expr& declared = sole_variable("A limit", opened);
  const Expr x = unbounded(declared, opened.domain);
  std::vector<Expr> bounds;
  if (is_real(x) && !is_imaginary(point))
    for (const Expr& condition : conjuncts_of(all_of(
             {opened.domains.front().as<Collection>().contains(x), substitute(opened.domain, declared, x)})))
      if (bounds_variable(condition, x))
        bounds.push_back(condition);
  return {fn::choose(all_of(bounds), substitute(formula, declared, x), hold(fn::undefined, {})), x};
}

void install_limits() {
  static constexpr Builtin builtins[] = {
      {.name = "limit",
       .arity = {2, Arity::unlimited},
       .help = "limit(f, x -> a): the limit; from one side with `a+` or `a-`; with more arrows, in several "
               "variables at once",
       .run = run_limit,
       .syntax = CallSyntax::Approach,
       .consumes_variables = true,
       .compile_time = true},
  };
  add_builtins(builtins);
}

} // namespace flx::frontend
