// Rational terms: Bernoulli polynomials for the polynomial part, cancellation of fractions whose denominators
// are shifts of each other (Abramov), and polygamma for what is left.

#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/sum/methods.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/number/combinatorics.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::summing {
namespace {

Univariate antidifference(const Univariate& polynomial) {
  std::vector<Fraction> result(polynomial.degree() + 2);
  for (std::int64_t power = 0; power <= polynomial.degree(); ++power)
    for (std::int64_t index = 0; index <= power && !polynomial[power].is_zero(); ++index) {
      spend(10);
      result[power + 1 - index] +=
          polynomial[power] * (binomial(power + 1, index) * bernoulli(index) / (power + 1));
    }
  return Univariate(result);
}

/// Moves each fraction to the first of its shifts, and adds what that leaves over to `telescoped`.
std::vector<PartialFraction> merge_shifts(const std::vector<PartialFraction>& fractions, const Expr& k,
                                          Fraction& telescoped) {
  std::vector<PartialFraction> merged;
  for (const PartialFraction& fraction : fractions) {
    std::int64_t shift = 0;
    for (const PartialFraction& other : fractions)
      shift = std::max(shift, shift_between(fraction.base, other.base).value_or(0));
    const Univariate back(std::vector<Fraction>{-shift, 1});
    const PartialFraction first{fraction.numerator.compose(back), fraction.base.compose(back),
                                fraction.exponent};
    for (std::int64_t step = 0; step < shift; ++step)
      telescoped += shifted(first.numerator.in(k) / first.base.in(k).pow(first.exponent), k, step);
    const auto same = std::find_if(merged.begin(), merged.end(), [&](const PartialFraction& known) {
      return known.base == first.base && known.exponent == first.exponent;
    });
    if (same == merged.end())
      merged.push_back(first);
    else
      same->numerator += first.numerator;
  }
  std::erase_if(merged, [](const PartialFraction& fraction) { return fraction.numerator.is_zero(); });
  return merged;
}

/// At infinity the digammas count as 0: in a convergent sum their logarithms cancel.
Expr sum_over_linear(const PartialFraction& fraction, const Indices& indices) {
  const std::int64_t order = fraction.exponent - 1;
  const Expr offset = fraction.base[0].formula();
  // Counted downward, negative denominators keep away from the poles.
  if (const Expr last = expand(indices.to + offset); !indices.to.is_infinite() && is_negative(last))
    return fraction.numerator[0].formula() / factorial(order) *
           (fn::polygamma(order, -last) - fn::polygamma(order, expand(1 - indices.from - offset)));
  const auto at = [&](const Expr& index) {
    return index.is_infinite() ? Expr(0) : fn::polygamma(order, index + offset);
  };
  return fraction.numerator[0].formula() * (order % 2 == 0 ? 1 : -1) / factorial(order) *
         (at(indices.to + 1) - at(indices.from));
}

/// `1/((k + p)^2 + c)^n` with `2*p` whole is half of a sum over all integers, which is known by residues.
std::optional<Expr> endless_sum_over_quadratic(const PartialFraction& fraction, const Indices& indices) {
  const auto centre = (fraction.base[1] / 2).to_number();
  if (fraction.base.degree() != 2 || fraction.numerator.degree() > 0 || !centre ||
      !(*centre * 2).is_integer())
    return std::nullopt;
  const Expr level = (fraction.base[0] - *centre * *centre).formula();
  const bool below = is_nonpositive(level);
  const Expr c = fresh_symbol("c", Range::positive());
  const Expr angle = pi() * sqrt(c);
  const bool whole = centre->is_integer();
  const Expr wave = below ? (whole ? -fn::cot(angle) : fn::tan(angle)) : (whole ? fn::coth : fn::tanh)(angle);
  // From the centre on; its own term is counted once in the sum over all integers.
  Expr half = pi() * wave / (2 * sqrt(c)) + (whole ? (below ? -1 : 1) / (2 * c) : 0);
  half = diff(half, c, fraction.exponent - 1) * pow(below ? 1 : -1, fraction.exponent - 1) /
         factorial(fraction.exponent - 1);
  const Expr term = pow(fraction.base.in(indices.k).formula(), -fraction.exponent);
  const Rational start = (-*centre).ceil();
  const Rational& from = indices.from.number();
  return fraction.numerator[0].formula() * (substitute(half, c, below ? -level : level) +
                                            first_terms(fn::summation, term, indices.k, from, start) -
                                            first_terms(fn::summation, term, indices.k, start, from));
}

} // namespace

std::optional<Expr> rational_sum(const Fraction& term, const Indices& indices) {
  const auto& [k, from, to] = indices;
  const PartialFractions parts = partial_fractions(term, k);
  Fraction telescoped = antidifference(parts.polynomial).in(k);
  std::vector<Expr> terms;
  for (const PartialFraction& fraction : merge_shifts(parts.fractions, k, telescoped)) {
    std::optional<Expr> value;
    if (fraction.base.degree() == 1)
      value = sum_over_linear(fraction, indices);
    else if (to.is_infinite())
      value = endless_sum_over_quadratic(fraction, indices);
    if (!value)
      return std::nullopt;
    terms.push_back(*value);
  }
  const Fraction at_end = to.is_infinite() ? 0 : telescoped.compose(k, to_fraction(to + 1));
  terms.push_back((at_end - telescoped.compose(k, to_fraction(from))).factored());
  return to.is_infinite() ? with_special_values(sum(terms)) : sum(terms);
}

} // namespace flx::summing
