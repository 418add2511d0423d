#include "algebra/sum/any_form.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/sum/pieces.hpp"
#include "algebra/sum/validity.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

namespace flx::summing {
namespace {

using namespace solving;

constexpr int longest_head = 32;

Expr index_from(const Expr& k, const Expr& from) {
  Range range{.integer = true};
  if (from.is_number())
    range.lower = Bound{from.number(), true};
  else if (is_nonnegative(from))
    range.lower = Bound{is_positive(from) ? 1 : 0, true};
  return fresh_symbol(k.symbol().name, range);
}

/// A sum or a product, with an index that knows its lower bound.
struct Repetition {
  Repetition(const Function& own, const Expr& given, const Indices& range)
      : function(own), indices{index_from(range.k, range.from), range.from, range.to},
        term(substitute(given, range.k, indices.k)) {}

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

/// The first index, if it is known, at which a factor of a product is 0.
std::optional<Expr> zero_factor(const Repetition& whole) {
  const auto& [k, from, to] = whole.indices;
  std::optional<Expr> first;
  const Expr factored = whole.adds() ? 1 : factor(whole.term);
  for (const Expr& part : factored.factors()) {
    const auto line = is_positive(part.exponent()) ? as_linear(part.base(), k) : std::nullopt;
    const Expr root = line && line->slope.is_number() && !line->slope.is_zero()
                          ? expand(-line->offset / line->slope)
                          : rational(1, 2);
    if (is_integer_valued(root) && is_nonnegative(root - from) &&
        (root.is_number() || is_nonnegative(to - root)) && (!first || is_negative(root - *first)))
      first = root;
  }
  return first;
}

std::optional<Expr> finite_form(const Repetition& whole, const Splitter& splitter) {
  const auto& [k, from, to] = whole.indices;
  if (from.is_number() && !regular_from(whole.term, whole.indices))
    return std::nullopt;
  if (const auto zero = zero_factor(whole))
    return splitter.around(*zero, whole.term);
  const Expr irregular = any_of({leaves_gammas(whole.term, k, from), leaves_gammas(whole.term, k, to)});
  if (irregular.is(Constant::True)) {
    const bool passes = from.is_number() &&
                        !leaves_gammas(whole.term, k, from + longest_head).is(Constant::True) &&
                        !leaves_gammas(whole.term, k, to).is(Constant::True);
    return passes ? splitter.around(from, whole.term) : std::nullopt;
  }
  assume_not(irregular);
  const auto closed =
      unless_stuck([&] { return (whole.adds() ? finite_sum : finite_product)(whole.term, whole.indices); });
  if (!closed)
    return std::nullopt;
  const Expr shortest = neat(*closed);
  if (!contains(gaps_of(shortest), truth(true)))
    return shortest;
  return contains(gaps_of(*closed), truth(true)) ? std::nullopt : closed;
}

std::optional<Expr> endless_form(const Repetition& whole, const Splitter& splitter) {
  const auto& [k, from, to] = whole.indices;
  // First terms that follow rules of their own are taken one by one.
  const auto has_own_rules = [](const Repetition& part) {
    return !nodes_with(part.term, part.indices.k, is_piecewise).empty() ||
           leaves_gammas(part.term, part.indices.k, part.indices.from).is(Constant::True);
  };
  if (has_own_rules(whole) && !has_own_rules({whole.function, whole.term, {k, from + longest_head, to}}))
    return splitter.around(from, whole.term);
  if (leaves_gammas(whole.term, k, from).is(Constant::True))
    return std::nullopt;
  regular_from(whole.term, whole.indices);
  const auto value =
      unless_stuck([&] { return (whole.adds() ? endless_sum : endless_product)(whole.term, whole.indices); });
  return value && !value->is(fn::choose) ? neat(*value) : value;
}

/// For a range that starts at `-infinity`.
std::optional<Expr> mirrored_form(const Function& function, const Expr& term, const Indices& indices,
                                  const WholeBounds& bounds) {
  const bool adds = &function == &fn::summation;
  const Expr& k = indices.k;
  const Expr cut = indices.to.is_infinite() ? 0 : indices.to;
  const auto below = any_form(function, substitute(term, k, -k), {k, -cut, infinity()}, bounds);
  const auto above =
      indices.to.is_infinite() ? any_form(function, term, {k, 1, infinity()}, bounds) : Expr(adds ? 0 : 1);
  if (!below || !above)
    return std::nullopt;
  return join_cases(function, *below, *above);
}

} // namespace

std::optional<Expr> any_form(const Function& function, const Expr& term, const Indices& indices,
                             const WholeBounds& bounds) {
  const auto& [k, from, to] = indices;
  spend();
  if (from.is_infinite())
    return mirrored_form(function, term, indices, bounds);
  if (from.is_number() && to.is_number() && to.number() - from.number() < few_terms)
    return first_terms(function, term, k, from.number(), to.number() + 1);
  const Repetition whole(function, term, indices);
  const auto simpler = [&](const Expr& part, const Indices& range) {
    return any_form(function, part, range, bounds);
  };
  const Splitter splitter(function, whole.term, whole.indices, simpler);
  if (splitter.applies())
    return splitter.by_condition();
  const Expr pole = pole_within(whole.term, whole.indices);
  if (pole.is(Constant::True) && !(from.is_number() && !has_parameters(whole.term, whole.indices.k)))
    throw_undefined("A term has no value.");
  std::optional<Expr> value;
  if (!to.is_infinite())
    value = finite_form(whole, splitter);
  else if (from.is_number())
    value = endless_form(whole, splitter);
  else
    value = any_form(function, substitute(whole.term, whole.indices.k, k + from), {k, 0, to}, bounds);
  if (value && pole.is_call() && !bounds.may_omit(pole))
    return fn::choose(pole, hold(fn::undefined, {}), *value);
  return value;
}

} // namespace flx::summing
