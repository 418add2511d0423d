// Euclidean's lines of output: factored, in its own spelling, and joined by commas.

#include "runtime/doubles/builtins.hpp"
#include "runtime/doubles/logic.hpp"
#include "runtime/doubles/number.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/complex_plane.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/formula.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/unevaluated.hpp"

#include <algorithm>

namespace flx::doubles {
namespace {

std::uint64_t longest_coefficient(const Expr& formula) {
  std::uint64_t bits = 0;
  for (const Expr& term : formula.terms())
    bits = std::max(bits, term.coefficient().bits());
  return bits;
}

/// Factoring makes `pi*x + 1` whole, with sixteen digits in each term; this gives the scale back to it.
Expr with_scale_inside(const Expr& factored) {
  constexpr std::uint64_t longest_plain = 20;
  if (!factored.is_product() || factored.coefficient().is_integer())
    return factored;
  const Operands factors = factored.operands().drop(1);
  const Expr& longest = *std::max_element(factors.begin(), factors.end(), [](const Expr& a, const Expr& b) {
    return longest_coefficient(a) < longest_coefficient(b);
  });
  const bool is_plain = factors.size() > 1 && longest_coefficient(longest) < longest_plain;
  if (!longest.is_sum() || is_plain)
    return factored;
  return sum({factored.operand(0) * longest}) * (factored.without_coefficient() / longest);
}

Expr factored(const Expr& formula) {
  constexpr std::uint64_t steps = 5'000'000;
  if (!formula.has_symbols() || !any_node(formula, [](const Expr& node) { return node.is_sum(); }))
    return formula;
  const auto product = within_budget(steps, [&] { return factor_hook(formula); });
  if (!product)
    return formula;
  // A power of a sum has no place for the scale.
  const Expr result = with_scale_inside(*product);
  constexpr std::uint64_t longest_whole = 40;
  const auto is_long = [](const Expr& node) {
    return node.is_integer() && node.number().bits() > longest_whole;
  };
  return any_node(result, is_long) && !any_node(formula, is_long) ? formula : result;
}

/// How tightly a boolean holds together.
enum class Level : unsigned char { Or, And, Not, Comparison, Operand };

constexpr Function spelling(const char* text, const char* latex) {
  return {.name = text, .notation = text, .latex = latex};
}

constexpr Function bracketed = spelling("($0)", "\\left($0\\right)");
constexpr Function magnitude = spelling("abs($0)", "\\left|$0\\right|");
constexpr Function angle = spelling("arg($0)", "\\arg\\left($0\\right)");
constexpr Function conjugate = spelling("$0'", "\\overline{$0}");
constexpr Function negation = spelling("~$0", "\\lnot $0");
constexpr Function conjunction = spelling("$0&$1", "$0 \\land $1");
constexpr Function disjunction = spelling("$0|$1", "$0 \\lor $1");
constexpr Function equal = spelling("$0==$1", "$0 = $1");
constexpr Function not_equal = spelling("$0~=$1", "$0 \\neq $1");
constexpr Function less = spelling("$0<$1", "$0 < $1");
constexpr Function less_equal = spelling("$0<=$1", "$0 \\leq $1");
constexpr Function greater = spelling("$0>$1", "$0 > $1");
constexpr Function greater_equal = spelling("$0>=$1", "$0 \\geq $1");

Expr spelled(const Expr& formula, Level needed);

Expr within(Level needed, Level own, const Expr& shown) {
  return own < needed ? hold(bracketed, {shown}) : shown;
}

Expr spelled_connective(const Function& sign, Level own, Operands operands) {
  Expr shown = spelled(operands[0], own);
  for (const Expr& operand : operands.drop(1))
    shown = hold(sign, {shown, spelled(operand, own)});
  return shown;
}

/// A comparison reads real parts only, so it need not say so.
Expr spelled_relation(const Expr& relation) {
  const auto side = [&](std::size_t index) {
    const Expr& operand = relation.operand(index);
    return spelled(operand.is(fn::re) ? operand.operand(0) : operand, Level::Operand);
  };
  if (relation.is(fn::equal) || relation.is(fn::not_equal))
    return hold(relation.is(fn::equal) ? equal : not_equal, {side(0), side(1)});
  if (relation.operand(0).has_symbols())
    return hold(relation.is(fn::less) ? less : less_equal, {side(0), side(1)});
  return hold(relation.is(fn::less) ? greater : greater_equal, {side(1), side(0)});
}

Expr spelled_number(const Rational& number) {
  constexpr std::uint64_t double_bits = 53;
  const Expr rounded = number.bits() > double_bits && (number.is_decimal() || !number.is_integer())
                           ? to_formula({number.to_double()})
                           : number;
  if (rounded.is_infinite())
    throw_too_large();
  return rounded;
}

Expr spelled(const Expr& formula, Level needed) {
  spend();
  if (formula.is_infinite())
    throw_too_large();
  if (formula.is_number())
    return spelled_number(formula.number());
  if (const auto condition = condition_of_flag(formula))
    return spelled(*condition, needed);
  if (formula.is(flag_or) || formula.is(fn::any))
    return within(needed, Level::Or, spelled_connective(disjunction, Level::Or, formula.operands()));
  if (formula.is(flag_and) || formula.is(fn::all))
    return within(needed, Level::And, spelled_connective(conjunction, Level::And, formula.operands()));
  if (formula.is(flag_not))
    return within(needed, Level::Not, hold(negation, {spelled(formula.operand(0), Level::Not)}));
  if (is_relation(formula))
    return within(needed, Level::Comparison, spelled_relation(formula));
  if (formula.operands().empty() || is_unevaluated(formula))
    return formula;

  std::vector<Expr> operands;
  for (const Expr& operand : formula.operands())
    operands.push_back(spelled(operand, formula.is_call() ? Level::Or : Level::Operand));
  if (formula.is(fn::conjugate))
    return hold(conjugate, {operands[0].is_symbol() ? operands[0] : hold(bracketed, operands)});
  if (formula.is(fn::abs) || formula.is(fn::arg))
    return hold(formula.is(fn::abs) ? magnitude : angle, operands);
  if (formula.is_call())
    return hold(formula.function(), operands);
  return make_node(formula.kind(), operands);
}

/// The outputs of a block are a list that grows at its end: a function that gives the row of the earlier
/// outputs and the last. False is the empty list.
Value append(Values x) {
  if (x[1].formula().is_infinite())
    throw_too_large();
  const Value row = matrix_literal(2, x);
  return lambda("outputs", {}, [row](Values) { return row; });
}

/// Takes numbers and lists of outputs.
Value line(Values x) {
  std::vector<Value> pending(x.begin(), x.end());
  std::vector<Expr> shown;
  while (!pending.empty()) {
    const Value last = pending.back();
    pending.pop_back();
    if (last.is_scalar())
      shown.push_back(spelled(factored(last.formula()), Level::Or));
    else if (last.is_function())
      for (const Value row = call(last, {}); const Value& cell : row.as<Matrix>().cells)
        pending.push_back(cell);
  }
  std::string text;
  std::string latex;
  for (auto output = shown.rbegin(); output != shown.rend(); ++output) {
    text += (text.empty() ? "" : ", ") + to_string(*output);
    latex += (latex.empty() ? "" : ",\\ ") + to_string(*output, Format::Latex);
  }
  return make_text(text, latex);
}

} // namespace

List<Builtin> output_builtins() {
  static constexpr Builtin builtins[] = {
      {.name = "doubles.append", .arity = {2, 2}, .run = append},
      {.name = "doubles.line", .arity = {1, Arity::unlimited}, .run = line},
  };
  return builtins;
}

} // namespace flx::doubles
