// Formulas that follow different rules in different places.

#include "algebra/solve/domain.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/zeros/methods.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx::solving {
namespace {

/// What a node equals where a condition holds.
struct Rule {
  Expr condition;
  std::optional<Expr> value;
};

std::optional<std::vector<Rule>> rules_of_steps(const Expr& node, const Search& search) {
  const verify::RealRange values = verify::range_over(node, search.x, search.window);
  if (!values.lower || !values.upper || *values.upper - *values.lower > longest_listing)
    return std::nullopt;
  const Expr& u = node.operand(0);
  std::vector<Rule> rules;
  for (Rational step = values.lower->ceil(); step <= *values.upper; step += 1)
    rules.push_back({node.is(fn::floor) ? all_of({fn::less_equal(step, u), fn::less(u, step + 1)})
                                        : all_of({fn::less(step - 1, u), fn::less_equal(u, step)}),
                     step});
  return rules;
}

/// Below 0, a power is real only where its exponent is whole.
std::vector<Rule> rules_of_power(const Expr& base, const Expr& exponent) {
  const auto size = [&](int sign) { return if_defined([&] { return exp(exponent * fn::ln(sign * base)); }); };
  const auto mirrored = size(-1);
  return {{fn::less(0, base), size(1)},
          {fn::equal(base, 0), 0},
          {fn::less(base, 0), mirrored},
          {fn::less(base, 0), mirrored ? std::optional(-*mirrored) : mirrored}};
}

std::optional<std::vector<Rule>> rules_of(const Expr& node, const Search& search) {
  const Expr& u = node.operand(0);
  if (node.is_power())
    return rules_of_power(u, node.exponent());
  if (node.is(fn::abs))
    return {{{fn::less_equal(0, u), u}, {fn::less(u, 0), -u}}};
  if (node.is(fn::sign))
    return {{{fn::less(0, u), 1}, {fn::equal(u, 0), 0}, {fn::less(u, 0), -1}}};
  if (node.is(fn::choose)) {
    const auto side = [](const Expr& value) {
      return value.is(fn::undefined) ? std::nullopt : std::optional(value);
    };
    return {{{u, side(node.operand(1))}, {logical_not(u), side(node.operand(2))}}};
  }
  if (node.is(fn::arctan2)) {
    const Expr& across = node.operand(1);
    const auto angle = [&](const Expr& turn) {
      return if_defined([&] { return fn::arctan(u / across) + turn; });
    };
    return {{{fn::less(0, across), angle(0)},
             {all_of({fn::less(across, 0), fn::less_equal(0, u)}), angle(pi())},
             {all_of({fn::less(across, 0), fn::less(u, 0)}), angle(-pi())},
             {fn::equal(across, 0), fn::sign(u) * pi() / 2}}};
  }
  if (node.is(fn::floor) || node.is(fn::ceil))
    return rules_of_steps(node, search);
  return {{{truth(true), node.function().definition(application(node))}}};
}

/// Narrows the window by the linear comparisons in a condition; false if nothing is left.
bool narrow(Search& search, const Expr& condition) {
  auto& [lower, upper] = search.window;
  for (const Expr& part : conjuncts_of(condition)) {
    const auto line = part.is(fn::less) || part.is(fn::less_equal)
                          ? as_linear(part.operand(1) - part.operand(0), search.x)
                          : std::nullopt;
    if (!line || !line->slope.is_number() || !line->offset.is_number() || line->slope.is_zero())
      continue;
    const Rational end = -line->offset.number() / line->slope.number();
    if (line->slope.number().sign() > 0)
      lower = std::max(lower.value_or(end), end);
    else
      upper = std::min(upper.value_or(end), end);
  }
  return !condition.is(Constant::False) && (!lower || !upper || *lower <= *upper);
}

Zeros zeros_under(const Rule& rule, const Expr& formula, const Expr& node, Search search) {
  if (!rule.value || !narrow(search, rule.condition))
    return {};
  const auto piece = value_at(formula, node, *rule.value);
  if (!piece)
    return {};
  Zeros zeros = rule.condition.is(fn::equal)
                    ? zeros_of(rule.condition.operand(0) - rule.condition.operand(1), search).doubted()
                    : zeros_of(*piece, search);
  for (Candidate& candidate : zeros.candidates)
    if (!is_constant(candidate.value) || has_parameters(rule.condition, search.x))
      candidate.guard = all_of(
          {candidate.guard, value_at(rule.condition, search.x, candidate.value).value_or(truth(false))});
    else
      candidate.certain = false;
  return node.is_power() ? zeros.doubted() : zeros;
}

} // namespace

std::optional<Zeros> zeros_in_pieces(const Expr& formula, const Search& search) {
  const std::vector<Expr> nodes = nodes_with(formula, search.x, [&](const Expr& node) {
    return is_piecewise(node) ||
           (!search.complex && node.is_power() && depends_on(node.exponent(), search.x) &&
            (depends_on(node.base(), search.x) || is_negative(node.base())));
  });
  if (nodes.empty())
    return std::nullopt;
  const auto rules = search.complex ? std::nullopt : rules_of(nodes.front(), search);
  if (!rules)
    return Zeros::unknown();
  Zeros zeros;
  for (const Rule& rule : *rules)
    zeros.join(zeros_under(rule, formula, nodes.front(), search));
  return zeros;
}

} // namespace flx::solving
