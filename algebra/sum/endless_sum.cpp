#include "algebra/limit/limit.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/eventual_sign.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/sum/validity.hpp"
#include "algebra/sum/waves.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/math_error.hpp"
#include "runtime/value/omissions.hpp"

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
  Expr beyond = hold(fn::undefined, {}); ///< The value where the condition fails.
};

using Kind = Outcome::Kind;

/// `a > 0` reads better than `-a - 1 < -1`.
Expr is_below(const Expr& formula, const Expr& bound) {
  const Expr offset = formula.terms().front().is_number() ? formula.terms().front() : 0;
  const Expr rest = formula - offset;
  return looks_negative(rest) ? fn::less(offset - bound, -rest) : fn::less(rest, bound - offset);
}

/// Where a series converges whose terms go as `z^k*k^power`. On the circle `|z| = 1` that is by Gauss's test
/// at 1, and by Dirichlet's elsewhere.
Expr region_of_convergence(const Expr& z, const Expr& power) {
  const Expr size = fn::abs(z);
  const Expr at_one = is_below(fn::re(power), -1);
  const Expr elsewhere = is_below(fn::re(power), 0);
  if (at_one.is(Constant::True) || (elsewhere.is(Constant::True) && is_nonpositive(z)))
    return fn::less_equal(size, 1);
  if (elsewhere.is(Constant::False) || (at_one.is(Constant::False) && is_nonnegative(z)))
    return fn::less(size, 1);
  const Expr off_one = looks_negative(z) ? fn::not_equal(-z, -1) : fn::not_equal(z, 1);
  if (at_one.is_call() || elsewhere.is_call())
    return any_of(
        {fn::less(size, 1), all_of({fn::equal(size, 1), any_of({at_one, all_of({off_one, elsewhere})})})});
  if (!is_real(z))
    return all_of({fn::less_equal(size, 1), off_one});
  return looks_negative(z) ? all_of({fn::less(-1, -z), fn::less_equal(-z, 1)})
                           : all_of({fn::less_equal(-1, z), fn::less(z, 1)});
}

/// By the ratio test and, on the circle of convergence, by Gauss's test.
Outcome classify(const Growth& growth) {
  if (growth.excess < 0)
    return {Kind::Converges};
  const Expr size = fn::abs(growth.scale);
  const Kind divergence = is_positive(growth.scale) ? Kind::Infinite : Kind::Oscillates;
  if (!is_constant(size))
    return growth.excess == 0
               ? Outcome{Kind::Converges, {}, region_of_convergence(growth.scale, growth.power)}
               : Outcome();
  const auto side = verify::compare(size, 1);
  if (!side || !is_real(growth.power) || (!is_constant(growth.scale) && *side >= 0))
    return {};
  if (growth.excess > 0 || *side != 0)
    return {growth.excess > 0 || *side > 0 ? divergence : Kind::Converges};
  const Expr shrinks = is_below(growth.power, is_positive(growth.scale) ? -1 : 0);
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

/// By Abel's theorem, a series that converges on its circle is the limit of its sums inside.
std::optional<Expr> abel_sum(const Group& group, const Indices& indices) {
  const Expr w = fresh_symbol("w", {.lower = Bound{0, false}, .upper = Bound{1, false}});
  const auto inside = hypergeometric_series({group.multiplier, group.kernel * pow(w, indices.k)}, indices);
  const Expr x = fresh_symbol("x");
  return inside ? limit(substitute(*inside, w, x), x, 1, Side::Left) : std::nullopt;
}

/// That a binomial in the kernel is 0 from some index on.
Expr comes_to_an_end(const Expr& kernel, const Expr& k) {
  std::vector<Expr> ways;
  for (const Expr& factor : kernel.factors())
    if (const Expr& base = factor.base(); base.is(fn::binomial) && is_positive(factor.exponent()) &&
                                          !depends_on(base.operand(0), k) &&
                                          is_integer_valued(base.operand(1)) &&
                                          is_positive(as_linear(base.operand(1), k).value_or(Linear()).slope))
      ways.push_back(all_of({fn::in_integers(base.operand(0)), fn::less_equal(0, fn::re(base.operand(0)))}));
  return any_of(ways);
}

/// Where the ratio of a power series tends to 1 or more, its terms end up with one sign.
Expr sum_beyond(const Expr& term, const Fraction& ratio, const Indices& indices) {
  const Expr& k = indices.k;
  Expr none = hold(fn::undefined, {});
  const Expr z = growth_of(ratio, k).scale;
  if (!is_real(z) || is_nonpositive(z) || is_constant(z))
    return none;
  const Expr grows = fn::less_equal(1, z);
  const auto [weight, rest] = split_factors(split_geometric(term, k).second, k);
  const auto own = has_parameters(rest, k) || !is_real(weight) ? std::nullopt : term_ratio(rest, k);
  const auto sign = own ? eventual_term_sign(rest, *own, indices) : std::nullopt;
  if (!sign || !is_positive(growth_of(*own, k).scale) || Omissions::allow(grows))
    return none;
  return fn::choose(grows, fn::choose(fn::less(0, weight), *sign * infinity(), -*sign * infinity()), none);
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
  const Growth growth = growth_of(ratio, indices.k);
  if (!outcome.value && growth.excess == 0 && decide_zero(fn::abs(growth.scale) - 1) == true)
    outcome.value = abel_sum(group, indices);
  if (outcome.value && outcome.condition.is_call()) {
    if (const Expr ends = comes_to_an_end(group.kernel, indices.k);
        ends.is(Constant::True) || (ends.is_call() && !Omissions::allow(ends)))
      outcome.condition = any_of({outcome.condition, ends});
    outcome.beyond = sum_beyond(term, ratio, indices);
    if (const Expr vanishes = fn::equal(split_factors(term, indices.k).first, 0);
        vanishes.is_call() && !Omissions::allow(vanishes))
      outcome.beyond = fn::choose(vanishes, 0, outcome.beyond);
    assume_unless_shown(fn::equal(growth.scale, 1));
  }
  return outcome;
}

Outcome of_others(const std::vector<Expr>& others, const Indices& indices) {
  Outcome outcome{Kind::Converges, 0};
  for (const Expr& term : others) {
    const auto series = dirichlet_series(term, indices);
    outcome.value = series && outcome.value ? std::optional(*outcome.value + series->value) : std::nullopt;
    outcome.condition = all_of({outcome.condition, series ? series->condition : truth(true)});
  }
  if (outcome.value && others.size() == 1 && outcome.condition.is_call() && is_positive(others.front()) &&
      !Omissions::allow(logical_not(outcome.condition)))
    outcome.beyond = infinity();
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
  const Expr beyond = outcomes.size() == 1 ? outcomes.front().beyond : hold(fn::undefined, {});
  return condition.is_call() ? fn::choose(condition, neat(sum(values)), beyond) : sum(values);
}

std::optional<Expr> sum_of_groups(const Expr& term, const Indices& indices) {
  const Groups groups = group_terms(term, indices.k);
  std::vector<Outcome> outcomes;
  std::vector<Expr> scales;
  for (const Group& group : groups.hypergeometric) {
    if (!outcomes.emplace_back(of_group(group, indices)).condition.is_call())
      continue;
    if (groups.hypergeometric.size() + groups.others.size() > 1)
      assume_unless_shown(fn::equal(split_factors(group.formula(), indices.k).first, 0));
    // Series that diverge at one rate may cancel.
    const Expr scale = growth_of(*term_ratio(group.formula(), indices.k), indices.k).scale;
    for (const Expr& other : scales)
      assume_unless_shown(fn::equal(scale, other));
    scales.push_back(scale);
  }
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
