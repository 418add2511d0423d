#include "algebra/sum/sum.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/sum/methods.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

namespace flx {
namespace {

using namespace solving;
using namespace summing;

constexpr std::uint64_t summing_steps = 20'000'000;

Expr index_from(const Expr& k, const Expr& from) {
  return fresh_symbol(k.symbol().name,
                      {.integer = true,
                       .lower = from.is_number() ? std::optional(Bound{from.number(), true}) : std::nullopt});
}

/// A sum or a product, with an index that knows its lower bound.
struct Repetition {
  Repetition(const Function& own, const Expr& given, const Expr& k, const Expr& from, const Expr& to)
      : function(own), indices{index_from(k, from), from, to}, term(substitute(given, k, indices.k)) {}

  bool adds() const { return &function == &fn::summation; }

  const Function& function;
  Indices indices;
  Expr term;
};

/// A pole that a method meets on its way says nothing about the sum; only oscillation is proved by a throw.
std::optional<Expr> unless_stuck(FunctionRef<std::optional<Expr>()> method) {
  try {
    return method();
  } catch (const Oscillation&) {
    throw;
  } catch (const MathError&) {
    return std::nullopt;
  }
}

/// Whether a closed form equals the terms joined one by one, with the other symbols at sample values.
std::optional<bool> agrees(const Expr& closed, const Expr& direct) {
  const Precision precision(160);
  const std::vector<Expr> symbols = free_symbols(closed + fresh_symbol("scale") * direct);
  std::vector<Box> values;
  for (const Expr& symbol : symbols) {
    const Range& range = symbol.symbol().range;
    const auto position = static_cast<std::int64_t>(values.size());
    const Rational sample = range.integer ? Rational(11 + 2 * position) : Rational(41 + 17 * position, 29);
    values.emplace_back(Interval(range.upper ? range.upper->value - sample
                                             : sample + (range.lower ? range.lower->value : 0)));
  }
  const Box expected = verify::evaluate(direct, symbols, values);
  if (!expected.is_finite())
    return std::nullopt;
  const Box gap = verify::evaluate(closed, symbols, values) - expected;
  return gap.is_finite() && gap.contains_zero();
}

/// Checks a closed form on short ranges. The few shortest may be exceptions, which it is then given as cases.
std::optional<Expr> checked_on_short_ranges(Expr closed, const Repetition& whole) {
  constexpr int exceptional = 3;
  constexpr int tried = 7;
  const Expr& k = whole.indices.k;
  const Expr& from = whole.indices.from;
  const Expr& to = whole.indices.to;
  const std::vector<Expr> symbols = free_symbols(to - from);
  const auto line = symbols.size() == 1 && from.is_number() ? as_linear(to, symbols[0]) : std::nullopt;
  if (!line || !line->slope.is_integer() || !is_positive(line->slope) || !line->offset.is_integer())
    return closed;
  const Expr& n = symbols[0];
  const Rational least = ((from - line->offset) / line->slope).number().ceil();
  for (int step = tried - 1; step >= 0; --step) {
    const Expr size = least + step;
    const auto direct = if_defined([&] {
      return first_terms(whole.function, substitute(whole.term, n, size), k, from.number(),
                         substitute(to, n, size).number() + 1);
    });
    const auto value = value_at(closed, n, size);
    if (!direct || (value && agrees(*value, *direct) != false))
      continue;
    if (step >= exceptional)
      return std::nullopt;
    closed = fn::choose(fn::equal(n, size), *direct, closed);
  }
  return closed;
}

std::optional<Expr> finite_form(const Repetition& whole) {
  const auto& [k, from, to] = whole.indices;
  if (from.is_number() && !regular_from(whole.term, whole.indices))
    return std::nullopt;
  // While they bound a range, symbols stand for integers.
  std::vector<Expr> bounds;
  std::vector<Expr> integers;
  for (const Expr& bound : {from, to})
    if (const std::vector<Expr> own = free_symbols(bound);
        own.size() == 1 && !contains(bounds, own[0]) &&
        (bound - bound.terms().back().coefficient() * own[0]).is_integer()) {
      Range range = own[0].symbol().range;
      range.integer = true;
      bounds.push_back(own[0]);
      integers.push_back(fresh_symbol(own[0].symbol().name, range));
    }
  const auto as_integers = [&](const Expr& formula) { return substitute(formula, bounds, integers); };
  const Repetition exact(whole.function, as_integers(whole.term), k, as_integers(from), as_integers(to));
  const auto closed =
      unless_stuck([&] { return (whole.adds() ? finite_sum : finite_product)(exact.term, exact.indices); });
  const auto checked = closed ? checked_on_short_ranges(neat(*closed), exact) : std::nullopt;
  return checked ? std::optional(substitute(*checked, integers, bounds)) : std::nullopt;
}

std::optional<Expr> endless_form(const Repetition& whole) {
  constexpr int longest_head = 32;
  const auto& [k, from, to] = whole.indices;
  // First terms that follow rules of their own are taken one by one.
  for (int head = 1; head <= longest_head && !nodes_with(whole.term, k, is_piecewise).empty(); head *= 2) {
    const Repetition rest(whole.function, whole.term, k, from + head, to);
    if (!nodes_with(rest.term, rest.indices.k, is_piecewise).empty())
      continue;
    const Expr first = first_terms(whole.function, whole.term, k, from.number(), from.number() + head);
    const auto value = endless_form(rest);
    return value ? std::optional(whole.adds() ? first + *value : first * *value) : std::nullopt;
  }
  regular_from(whole.term, whole.indices);
  const auto value =
      unless_stuck([&] { return (whole.adds() ? endless_sum : endless_product)(whole.term, whole.indices); });
  return value && !value->is(fn::choose) ? neat(*value) : value;
}

std::optional<Expr> any_form(const Function& function, const Expr& term, const Expr& k, const Expr& from,
                             const Expr& to) {
  if (from.is_infinite()) {
    const Expr cut = to.is_infinite() ? 0 : to;
    const auto below = any_form(function, substitute(term, k, -k), k, -cut, infinity());
    const auto above =
        to.is_infinite() ? any_form(function, term, k, 1, to) : Expr(&function == &fn::summation ? 0 : 1);
    if (!below || !above)
      return std::nullopt;
    return neat(&function == &fn::summation ? *below + *above : *below * *above);
  }
  if (!to.is_infinite())
    return finite_form({function, term, k, from, to});
  return from.is_number() ? endless_form({function, term, k, from, to})
                          : endless_form({function, substitute(term, k, k + from), k, 0, to});
}

} // namespace

std::optional<Expr> closed_form(const Expr& call) {
  const TermScope scope;
  const Operands x = call.operands();
  const auto value =
      within_budget(summing_steps, [&] { return any_form(call.function(), x[0], x[1], x[2], x[3]); });
  return value && value->is_number() ? with_decimals_of(call, *value) : value;
}

} // namespace flx
