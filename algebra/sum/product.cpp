// Products: powers by summing their exponents, and rational factors by the gamma function.

#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/eventual_sign.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/zeros/methods.hpp"
#include "algebra/sum/methods.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::summing {
namespace {

using namespace solving;

/// Of `k + offset`. Factors that look negative are counted downward, away from the poles of gamma.
Expr linear_product(const Expr& offset, const Indices& indices) {
  const Expr first = expand(indices.from + offset);
  const Expr last = expand(indices.to + offset);
  if (is_negative(last) || (first.has_symbols() && looks_negative(first) && !is_positive(first)))
    return pow(-1, indices.to - indices.from + 1) * fn::gamma(1 - first) / fn::gamma(-last);
  return fn::gamma(last + 1) / fn::gamma(first);
}

std::optional<Expr> rational_product(const Fraction& term, const Indices& indices) {
  const auto& [k, from, to] = indices;
  const ReducedRatio reduced = reduce_ratio(term, k);
  Expr value =
      pow(reduced.scale.factored(), to - from + 1) *
      (reduced.rational.compose(k, to_fraction(to + 1)) / reduced.rational.compose(k, to_fraction(from)))
          .factored();
  for (const int side : {1, -1})
    for (const UnivariateFactor& factor : irreducible_factors(side > 0 ? reduced.top : reduced.bottom)) {
      if (factor.base.degree() > 1)
        return std::nullopt;
      value *= pow(linear_product(factor.base[0].formula(), indices), side * factor.exponent);
    }
  return value;
}

/// `gamma(from - r)` multiplied over the roots `r` of an irreducible factor.
std::optional<Expr> gammas_at_roots(const Univariate& factor, const Indices& indices) {
  if (factor.degree() == 1)
    return fn::gamma(indices.from + factor[0].formula());
  const auto centre = (factor[1] / 2).to_number();
  if (factor.degree() > 2 || !centre || !(*centre * 2).is_integer())
    return std::nullopt;
  // For (k + centre)^2 + level, by the reflection formula at 1 or 1/2.
  const Expr level = (factor[0] - *centre * *centre).formula();
  const bool below = looks_negative(level);
  const Expr angle = pi() * either_square_root(below ? -level : level);
  const Expr reflected = centre->is_integer() ? angle / (below ? fn::sin : fn::sinh)(angle)
                                              : pi() / (below ? fn::cos : fn::cosh)(angle);
  const Rational start = (-*centre).floor() + 1;
  const Expr term = factor.in(indices.k).formula();
  return reflected * first_terms(fn::multiplication, term, indices.k, start, indices.from.number()) /
         first_terms(fn::multiplication, term, indices.k, indices.from.number(), start);
}

/// Where the factors tend to 1 so fast that the product converges.
std::optional<Expr> convergent_rational_product(const Fraction& term, const Indices& indices) {
  const ReducedRatio reduced = reduce_ratio(term, indices.k);
  Expr value = 1;
  for (const int side : {1, -1}) {
    const Polynomial& part = side > 0 ? term.numerator() : term.denominator();
    for (const UnivariateFactor& factor : irreducible_factors(Univariate(part, indices.k))) {
      const auto gammas = gammas_at_roots(factor.base, indices);
      if (!gammas)
        return reduced.top.degree() == 0
                   ? std::optional(1 / reduced.rational.compose(indices.k, indices.from.number()).formula())
                   : std::nullopt;
      value *= pow(*gammas, -side * factor.exponent);
    }
  }
  return with_special_values(value);
}

/// Factors with `(-1)^k` in them that tend to 1 may be multiplied two at a time.
std::optional<Expr> product_in_pairs(const Expr& term, const Indices& indices) {
  const Expr j = fresh_symbol("j", {.integer = true, .lower = Bound{0, true}});
  Fraction pair = 1;
  for (const int step : {0, 1}) {
    const auto factor = to_fraction_in(substitute(term, indices.k, 2 * j + indices.from + step), j);
    if (!factor || (!factor->is_one() && (*factor - 1).degree(j) >= 0))
      return std::nullopt;
    pair *= *factor;
  }
  return endless_product(pair.factored(), {j, 0, infinity()});
}

/// The product of constant factors that end up on one side of 0, from what the sum of their logarithms does.
std::optional<Expr> by_logarithms(const Expr& term, const Indices& indices) {
  constexpr int longest_head = 5000;
  const auto regular = has_parameters(term, indices.k) ? std::nullopt : regular_from(term, indices);
  const Expr t = fresh_symbol("t", Range::positive());
  const auto sign = regular
                        ? eventual_sign(substitute(term, indices.k, t), t, std::max<Rational>(*regular, 1))
                        : std::nullopt;
  if (!sign || sign->from - indices.from.number() > longest_head)
    return std::nullopt;
  const Rational start = std::max(sign->from.ceil(), indices.from.number());
  const Expr head = first_terms(fn::multiplication, term, indices.k, indices.from.number(), start);
  if (head.is_zero())
    return head;
  const Expr k = fresh_symbol("k", {.integer = true, .lower = Bound{start, true}});
  const Expr size = substitute(sign->sign * term, indices.k, k);
  const auto total = divergent_sum(fn::ln(size), {k, start, infinity()});
  if (total == -infinity())
    return 0;
  if (sign->sign < 0 && is_nonzero(head) && (total || size.is_one()))
    throw Oscillation("The partial products change sign without end.");
  return total && (is_positive(head) || is_negative(head)) ? std::optional(fn::sign(head) * infinity())
                                                           : std::nullopt;
}

} // namespace

std::optional<Expr> finite_product(const Expr& term, const Indices& indices) {
  const auto& [k, from, to] = indices;
  const Expr whole = term.is_sum() ? together(term) : term;
  Fraction rational = 1;
  Expr value = 1;
  std::vector<Weighted> others;
  for (const Expr& factor : whole.factors()) {
    std::optional<Expr> part = 1;
    if (!depends_on(factor.base(), k)) {
      const auto exponent = finite_sum(factor.exponent(), indices);
      part = exponent ? std::optional(pow(factor.base(), neat(*exponent))) : std::nullopt;
    } else if (const auto fraction = to_fraction_in(factor, k)) {
      rational *= *fraction;
    } else if (depends_on(factor.exponent(), k)) {
      others.emplace_back(1, factor);
    } else if (const auto base =
                   is_positive(factor.base()) ? to_fraction_in(factor.base(), k) : std::nullopt) {
      part = rational_product(*base, indices);
      part = part ? std::optional(pow(neat(*part), factor.exponent())) : std::nullopt;
    } else {
      const bool whole_power = factor.exponent().is_integer();
      others.emplace_back(whole_power ? factor.exponent() : 1, whole_power ? factor.base() : factor);
    }
    if (!part)
      return std::nullopt;
    value *= *part;
  }
  const auto telescoped = telescope(others, k);
  const auto rest = telescoped ? rational_product(rational, indices) : std::nullopt;
  if (!rest)
    return std::nullopt;
  for (const auto& [exponent, part] : *telescoped)
    value *= pow(substitute(part, k, to + 1) / substitute(part, k, from), exponent);
  return value * *rest;
}

std::optional<Expr> endless_product(const Expr& term, const Indices& indices) {
  const Expr& k = indices.k;
  if (const auto rational = to_fraction_in(term, k)) {
    if (rational->is_zero() ||
        beyond_integer_roots(rational->numerator(), k, indices.from.number()) > indices.from.number())
      return 0;
    const Growth growth = growth_of(*rational, k);
    for (const Polynomial* part : {&rational->numerator(), &rational->denominator()})
      assume_nonzero(part->leading_coefficient(k).formula());
    if (growth.excess == 0 && growth.scale.is_one() && growth.power.is_zero())
      return convergent_rational_product(*rational, indices);
    if (growth.excess < 0 || (growth.excess == 0 && is_positive(1 - fn::abs(growth.scale))))
      return 0;
  } else if (is_positive(term.base()) && !depends_on(term.base(), k)) {
    const auto exponent = endless_sum(term.exponent(), indices);
    return exponent && !exponent->is(fn::choose) ? std::optional(pow(term.base(), neat(*exponent)))
                                                 : std::nullopt;
  } else if (auto pairs = product_in_pairs(term, indices)) {
    return pairs;
  } else {
    const Expr n = fresh_symbol("n", Range::positive());
    const auto partial = finite_product(term, {k, indices.from, n});
    if (auto end = partial ? one_sided_limit(*partial, n, infinity(), -1) : std::nullopt)
      return end;
  }
  return by_logarithms(term, indices);
}

} // namespace flx::summing
