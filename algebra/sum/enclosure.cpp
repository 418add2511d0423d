// Digits of sums and products that have no closed form: the first terms, and a proved bound on the rest.

#include "algebra/poly/forms.hpp"
#include "algebra/solve/eventual_sign.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/sum/methods.hpp"
#include "algebra/sum/sum.hpp"
#include "algebra/verify/numeric.hpp"
#include "algebra/verify/range.hpp"
#include "algebra/verify/series.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx {
namespace {

using namespace solving;
using namespace summing;

constexpr std::int64_t most_terms = 1 << 18;

/// From `from` on, a term is at most `size(k)`, and each size is at most `1 - gap` times the one before.
struct Majorant {
  Expr size;
  Rational from;
};

const Rational gap(1, 4096);

std::optional<Majorant> geometric_majorant(const Expr& term, const Expr& k, const Rational& regular) {
  const Rational start = std::max<Rational>(regular, 1);
  const Expr t = fresh_symbol("t", {.lower = Bound{start, true}});
  Expr bound = 1;
  Expr size = 1;
  for (const Expr& factor : term.factors()) {
    const Expr magnitude = factor.is_power() && !depends_on(factor.base(), k) && is_real(factor.exponent())
                               ? pow(fn::abs(factor.base()), factor.exponent())
                               : (is_constant(factor) ? fn::abs(factor) : factor);
    const verify::RealRange range = verify::range_over(magnitude, k, {start, {}});
    if (factor.base().is_call() && range.lower && range.upper && range.lower->sign() < 0)
      bound *= std::max(-*range.lower, *range.upper);
    else
      size *= magnitude;
  }
  std::optional<EventualSign> proof;
  if (const auto ratio = term_ratio(size, k)) {
    proof = eventual_sign(substitute((Fraction(1 - gap).pow(2) - ratio->pow(2)).formula(), k, t), t,
                          beyond_integer_roots(*ratio, k, start));
    proof = proof && proof->sign > 0 ? proof : std::nullopt;
  } else {
    proof = shrinks_from(substitute(size, k, t) * pow(1 - gap, -t), t, start);
  }
  return proof ? std::optional(Majorant{bound * size, proof->from.ceil()}) : std::nullopt;
}

/// The comparison test: a denominator whose terms are all positive is larger than each of them.
std::optional<Majorant> majorant_by_comparison(const Expr& term, const Expr& k, const Rational& regular) {
  if (auto majorant = geometric_majorant(term, k, regular))
    return majorant;
  const Expr t = fresh_symbol("t", {.lower = Bound{std::max<Rational>(regular, 1), true}});
  const auto is_always_positive = [&](const Expr& part) { return is_positive(substitute(part, k, t)); };
  for (const Expr& factor : term.factors()) {
    if (!factor.is_power() || !factor.base().is_sum() || !is_negative(factor.exponent()))
      continue;
    const auto parts = factor.base().terms();
    if (!std::all_of(parts.begin(), parts.end(), is_always_positive))
      continue;
    for (const Expr& part : parts)
      if (auto majorant = majorant_by_comparison(term / factor * pow(part, factor.exponent()), k, regular))
        return majorant;
    break;
  }
  return std::nullopt;
}

/// `excess` bounds the logarithm of a factor, or is the term itself.
std::optional<Box> with_geometric_tail(const Expr& call, const Expr& excess, const Rational& regular) {
  const Expr& k = call.operand(1);
  const Rational& from = call.operand(2).number();
  std::vector<Majorant> majorants;
  Rational end = from + 8;
  for (const Expr& part : excess.terms()) {
    auto majorant = majorant_by_comparison(part, k, regular);
    if (const Expr basic = in_basic_functions(part); !majorant && basic != part)
      majorant = majorant_by_comparison(basic, k, regular);
    if (!majorant)
      return std::nullopt;
    end = std::max(end, majorants.emplace_back(*majorant).from);
  }
  const Rational negligible = Rational(2).pow(-Precision::bits());
  for (; end - from < most_terms; end += ((end - from) / 4).ceil()) {
    Interval tail;
    for (const Majorant& majorant : majorants)
      tail = tail + abs(verify::evaluate(majorant.size, {k}, {Interval(end)})) / gap;
    if (!(negligible - tail).is_positive())
      continue;
    const Box head = verify::join_terms(call.function(), call.operand(0), k, from, end);
    // While the excesses add up to s < 1, the rest of a product is within 2*s of 1.
    const Interval error = call.is(fn::summation) ? tail : 2 * tail * abs(head);
    return Box(head.re.widened(error),
               is_real(call.operand(0)) || head.is_real() ? head.im : head.im.widened(error));
  }
  return std::nullopt;
}

std::optional<Box> with_asymptotic_tail(const Expr& call) {
  const Expr& k = call.operand(1);
  const bool adds = call.is(fn::summation);
  const Expr summand = adds ? call.operand(0) : fn::ln(call.operand(0));
  std::vector<Expr> parts[2];
  for (const Expr& term : summand.terms()) {
    const auto plain = without_alternation(term, k);
    parts[plain ? 1 : 0].push_back(plain.value_or(term));
  }
  const Rational& from = call.operand(2).number();
  std::optional<Box> best;
  for (std::int64_t count = 128 + Precision::bits(); count < most_terms; count *= 16) {
    const Rational end = 2 * ((std::max<Rational>(from, 0) + count) / 2).ceil();
    const Interval tail =
        verify::series_tail(sum(parts[0]), k, end, false) + verify::series_tail(sum(parts[1]), k, end, true);
    if (!tail.is_finite())
      continue;
    const Box head = verify::join_terms(call.function(), call.operand(0), k, from, end);
    best = adds ? head + tail : head * exp(tail);
    if ((Rational(2).pow(16 - Precision::bits()) - tail.width()).is_positive())
      break;
  }
  return best;
}

std::optional<Box> enclose_endless(const Expr& call) {
  const Expr& term = call.operand(0);
  const auto regular = regular_from(term, {call.operand(1), call.operand(2), call.operand(3)});
  const Expr excess = call.is(fn::summation) ? term : term - 1;
  auto value = regular ? with_geometric_tail(call, excess, *regular) : std::nullopt;
  return value ? value : with_asymptotic_tail(call);
}

} // namespace

std::optional<Box> enclose_repetition(const Expr& call) {
  constexpr std::uint64_t steps = 30'000'000;
  if (!call.operand(2).is_number() || !call.operand(3).is(Constant::Infinity))
    return std::nullopt;
  const TermScope scope;
  try {
    auto value = within_budget(steps, [&] { return enclose_endless(call); });
    return value && value->is_finite() ? value : std::nullopt;
  } catch (const MathError&) {
    return std::nullopt;
  }
}

} // namespace flx
