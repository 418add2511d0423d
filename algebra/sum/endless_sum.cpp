#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/eventual_sign.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/sum/waves.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::summing {
namespace {

using namespace solving;

constexpr int longest_head = 10000;

/// What is known of one series.
struct Outcome {
  enum class Kind : unsigned char { Unknown, Converges, Infinite, Oscillates };
  Kind kind = Kind::Unknown;
  std::optional<Expr> value;
  Expr condition = truth(true);
};

using Kind = Outcome::Kind;

/// By the ratio test and, on the circle of convergence, by Gauss's test.
Outcome classify(const Growth& growth) {
  if (growth.excess < 0)
    return {Kind::Converges};
  const Expr size = fn::abs(growth.scale);
  const Kind divergence = is_positive(growth.scale) ? Kind::Infinite : Kind::Oscillates;
  if (!is_constant(size)) {
    const Expr edge =
        fn::less(growth.power, -1).is(Constant::True) ? fn::less_equal(size, 1) : fn::less(size, 1);
    return {growth.excess == 0 ? Kind::Converges : Kind::Unknown, {}, edge};
  }
  const auto side = verify::compare(size, 1);
  if (!side || !is_real(growth.power) || (!is_constant(growth.scale) && *side >= 0))
    return {};
  if (growth.excess > 0 || *side != 0)
    return {growth.excess > 0 || *side > 0 ? divergence : Kind::Converges};
  const Expr shrinks = fn::less(growth.power, is_positive(growth.scale) ? -1 : 0);
  return {shrinks.is(Constant::False) ? divergence : Kind::Converges,
          {},
          shrinks.is_call() ? shrinks : truth(true)};
}

/// The sign that the terms keep once their ratio stays positive.
std::optional<Expr> eventual_term_sign(const Expr& term, const Fraction& ratio, const Indices& indices) {
  const Expr real = fresh_symbol("t", Range::positive());
  const auto proof =
      has_parameters(ratio.formula(), indices.k)
          ? std::nullopt
          : eventual_sign(
                substitute(Fraction(ratio.numerator() * ratio.denominator()).factored(), indices.k, real),
                real);
  if (is_positive(term) || is_negative(term))
    return fn::sign(term);
  const auto there =
      proof ? value_at(term, indices.k, std::max(proof->from.ceil(), indices.from.number())) : std::nullopt;
  return there && (is_positive(*there) || is_negative(*there)) ? std::optional(fn::sign(*there))
                                                               : std::nullopt;
}

/// With terms that shrink to 0, `r(k)*(-1)^k` may be added in pairs.
std::optional<Expr> sum_in_pairs(const Expr& term, const Indices& indices) {
  const auto plain = without_alternation(term, indices.k);
  const auto rational = plain ? to_fraction_in(*plain, indices.k) : std::nullopt;
  if (!rational)
    return std::nullopt;
  const Fraction first = 2 * Fraction::generator(indices.k) + indices.from.number();
  const auto pairs =
      rational_sum(rational->compose(indices.k, first) - rational->compose(indices.k, first + 1),
                   {indices.k, 0, infinity()});
  return pairs ? std::optional(pow(-1, indices.from) * *pairs) : std::nullopt;
}

Outcome of_group(const Group& group, const Indices& indices) {
  const Expr term = group.formula();
  const Fraction ratio = *term_ratio(term, indices.k);
  // A binomial such as binomial(5, k) ends.
  const Rational end = beyond_integer_roots(ratio, indices.k, indices.from.number());
  if (end < longest_head && value_at(group.kernel, indices.k, end) == 0)
    return {Kind::Converges, first_terms(fn::summation, term, indices.k, indices.from.number(), end)};
  Outcome outcome = classify(growth_of(ratio, indices.k));
  if (outcome.kind == Kind::Infinite) {
    const auto sign = eventual_term_sign(term, ratio, indices);
    return sign ? Outcome{Kind::Infinite, *sign * infinity()} : Outcome();
  }
  if (outcome.kind == Kind::Oscillates && has_parameters(term, indices.k) && !is_nonzero(term))
    return {};
  if (outcome.kind != Kind::Converges)
    return outcome;
  outcome.value =
      group.kernel.is_one() ? rational_sum(group.multiplier, indices) : sum_in_pairs(term, indices);
  if (!outcome.value)
    outcome.value = hypergeometric_series(group, indices);
  return outcome;
}

Outcome of_others(const std::vector<Expr>& others, const Indices& indices) {
  Outcome outcome{Kind::Converges, 0};
  for (const Expr& term : others) {
    const auto series = dirichlet_series(term, indices);
    outcome.value = series && outcome.value ? std::optional(*outcome.value + series->value) : std::nullopt;
    outcome.condition = all_of({outcome.condition, series ? series->condition : truth(true)});
  }
  if (outcome.value)
    return outcome;
  // The limit along the reals is also the limit along the integers.
  const Expr n = fresh_symbol("n", Range::positive());
  const auto partial = finite_sum(sum(others), {indices.k, indices.from, n});
  const auto end = partial ? one_sided_limit(*partial, n, infinity(), -1) : std::nullopt;
  return end ? Outcome{end->is_infinite() ? Kind::Infinite : Kind::Converges, end} : Outcome();
}

std::optional<Expr> join(const std::vector<Outcome>& outcomes) {
  const auto count = [&](Kind kind) {
    return std::count_if(outcomes.begin(), outcomes.end(),
                         [&](const Outcome& one) { return one.kind == kind; });
  };
  std::vector<Expr> conditions;
  std::vector<Expr> values;
  for (const Outcome& outcome : outcomes) {
    conditions.push_back(outcome.condition);
    if (outcome.value && (outcome.kind == Kind::Infinite) == (count(Kind::Infinite) > 0))
      values.push_back(*outcome.value);
  }
  const Expr condition = all_of(conditions);
  if (count(Kind::Unknown) > 0 || (count(Kind::Converges) < std::ssize(outcomes) && condition.is_call()))
    return std::nullopt;
  if (count(Kind::Oscillates) > 0 && count(Kind::Infinite) == 0)
    throw Oscillation("The partial sums oscillate.");
  if (count(Kind::Infinite) > 0) {
    const bool agree = std::count(values.begin(), values.end(), values.front()) == std::ssize(values);
    return agree && count(Kind::Oscillates) == 0 ? std::optional(values.front()) : std::nullopt;
  }
  if (values.size() < outcomes.size() || condition.is(Constant::False))
    return std::nullopt;
  return condition.is_call() ? fn::choose(condition, neat(sum(values)), hold(fn::undefined, {}))
                             : sum(values);
}

std::optional<Expr> sum_of_groups(const Expr& term, const Indices& indices) {
  const Groups groups = group_terms(term, indices.k);
  std::vector<Outcome> outcomes;
  for (const Group& group : groups.hypergeometric)
    outcomes.push_back(of_group(group, indices));
  if (!groups.others.empty())
    outcomes.push_back(of_others(groups.others, indices));
  return join(outcomes);
}

} // namespace

std::optional<Expr> endless_sum(const Expr& term, const Indices& indices) {
  if (auto value = sum_of_groups(term, indices))
    return value;
  if (const Expr rewritten = in_exponentials(term, indices.k); rewritten != term)
    if (const auto value = sum_of_groups(rewritten, indices)) {
      if (!is_real(term) || value->is_infinite())
        return value;
      return value->is(fn::choose)
                 ? fn::choose(value->operand(0), as_real(value->operand(1)), value->operand(2))
                 : as_real(*value);
    }
  return divergent_sum(term, indices);
}

} // namespace flx::summing
