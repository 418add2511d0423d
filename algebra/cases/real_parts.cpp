#include "algebra/cases/real_parts.hpp"

#include "algebra/cases/assumptions.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/hash.hpp"

#include <algorithm>

namespace flx {
namespace {

/// The quantities that must not be negative for the formula to be computed in real numbers.
std::vector<Expr> radicands(const Expr& formula) {
  std::vector<Expr> found;
  for_each_node(formula, [&](const Expr& node) {
    if (node.is_power() && !is_integer_valued(node.exponent()))
      found.push_back(node.base());
    if (!node.is_call() || node.function().domain == nullptr || !node.has_symbols())
      return;
    const Expr domain = node.function().domain(application(node));
    for (const Expr& part : conjuncts_of(domain))
      if (part.is(fn::less) || part.is(fn::less_equal))
        found.push_back(part.operand(1) - part.operand(0));
  });
  return found;
}

/// Tries values of several sizes and of both signs, within the ranges of the parameters.
bool holds_somewhere(const Expr& condition) {
  constexpr std::uint64_t points_a_symbol = 60;
  constexpr std::int64_t hundredths[] = {3, 41, 83, 137, 331, 2311};
  const Precision precision(64);
  const std::vector<Expr> symbols = free_symbols(condition);
  for (std::uint64_t point = 0; point < points_a_symbol * symbols.size(); ++point) {
    std::vector<Box> values;
    for (const Expr& symbol : symbols) {
      const std::uint64_t choice = mix_hash(point, values.size() + 1) >> 8;
      const Range& range = symbol.symbol().range;
      const Rational size(hundredths[choice / 2 % std::size(hundredths)], 100);
      Rational value = choice % 2 == 0 ? size : -size;
      if (range.lower && range.upper)
        value = range.lower->value + (range.upper->value - range.lower->value) * size / (size + 1);
      else if (range.lower || range.upper)
        value = range.lower ? range.lower->value + size : range.upper->value - size;
      values.emplace_back(Interval(range.integer ? value.ceil() : value));
    }
    if (const Box holds = enclose(condition, symbols, values); holds.is_finite() && holds.re.is_positive())
      return true;
  }
  return false;
}

/// Where, within `side`, a radicand of the value that is not among those `given` is negative.
void assume_not_negative(const Expr& value, const Expr& side, const Expr& variable,
                         const std::vector<Expr>& given) {
  if (value.is(fn::choose)) {
    assume_not_negative(value.operand(1), all_of({side, value.operand(0)}), variable, given);
    assume_not_negative(value.operand(2), all_of({side, logical_not(value.operand(0))}), variable, given);
    return;
  }
  for (const Expr& radicand : radicands(value)) {
    if (depends_on(radicand, variable) || is_nonnegative(radicand) || !is_real(radicand) ||
        std::find(given.begin(), given.end(), radicand) != given.end())
      continue;
    // A region that is never met would only put an open case in the way of further algebra.
    if (const Expr region = all_of({side, fn::less(radicand, 0)}); holds_somewhere(region))
      assume_not(region);
  }
}

} // namespace

void assume_real_parts(const Expr& value, const Expr& variable, Operands inputs) {
  if (!Assumptions::are_collected() || !has_free_symbols(value) || shows_imaginaries(value))
    return;
  std::vector<Expr> given;
  for (const Expr& input : inputs)
    for (const Expr& radicand : radicands(input))
      given.push_back(radicand);
  assume_not_negative(value, truth(true), variable, given);
}

bool shows_imaginaries(const Expr& formula) {
  return any_node(formula, [](const Expr& node) {
    return node.is(Constant::ImaginaryUnit) || (node.is_symbol() && node.symbol().range.complex) ||
           (node.is_power() && is_negative(node.base()) && !is_integer_valued(node.exponent()));
  });
}

} // namespace flx
