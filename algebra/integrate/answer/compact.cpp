#include "algebra/integrate/answer/compact.hpp"

#include "algebra/integrate/answer/cost.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

Expr gathered_by(const Polynomial& polynomial, const Expr& generator, const Expr& x) {
  std::vector<Expr> terms;
  std::int64_t power = 0;
  for (const Polynomial& coefficient : polynomial.coefficients(generator))
    terms.push_back(factored(coefficient, x) * pow(generator, power++));
  return sum(terms);
}

/// Coefficients by the generator of lowest degree are the likeliest to factor.
Expr gathered(const Polynomial& polynomial, const Expr& x) {
  Expr best = polynomial.formula();
  const std::vector<Expr> generators = polynomial.generators();
  if (polynomial.term_count() < 3 || generators.size() < 2)
    return best;
  const Expr lowest =
      *std::min_element(generators.begin(), generators.end(), [&](const Expr& a, const Expr& b) {
        return polynomial.degree(a) < polynomial.degree(b);
      });
  const bool has_x = !x.is_number() && polynomial.degree(x) > 0;
  if (has_x)
    keep_shorter(best, gathered_by(polynomial, x, 0));
  if (!has_x || (lowest != x && polynomial.degree(lowest) == 1))
    keep_shorter(best, gathered_by(polynomial, lowest, 0));
  return best;
}

void add_factors(std::vector<Expr>& factors, const Polynomial& polynomial, int sign, const Expr& x) {
  if (polynomial.term_count() == 1) {
    factors.push_back(pow(polynomial.formula(), sign));
    return;
  }
  const Factorization all = irreducible_factors(polynomial);
  factors.push_back(pow(all.unit, sign));
  for (const Factor& factor : all.factors)
    factors.push_back(pow(gathered(factor.base, x), factor.exponent * sign));
}

bool join_two_factors(std::vector<Expr>& factors) {
  const auto is_small_sum = [](const Expr& factor) {
    return factor.base().is_sum() && factor.base().operands().size() <= 5 && factor.exponent().is_integer();
  };
  for (Expr& first : factors)
    for (Expr& second : factors) {
      if (&first >= &second || !is_small_sum(first) || !is_small_sum(second) ||
          first.exponent() != second.exponent() || first.node()->symbol_mask != second.node()->symbol_mask)
        continue;
      const Expr joined = multiply_out(first.base() * second.base());
      if (length(joined) < length(first.base()) + length(second.base())) {
        first = pow(joined, first.exponent());
        second = 1;
        return true;
      }
    }
  return false;
}

/// Moves powers of the radicand between `result` and its factor `radical`, while that shortens it.
Expr absorb(Expr result, const Expr& radical, const Expr& x) {
  const auto root = radical.exponent().is_integer() ? as_root(radical.base()) : Root{radical.base(), 1};
  if (!root || !depends_on(root->radicand, x))
    return result;
  const Expr one = pow(radical.base(), root->index) / factor_by_factor(to_fraction(root->radicand), x);
  const Expr start = result;
  for (const Expr& step : {one, 1 / one}) {
    Expr candidate = start;
    for (int idle = 0; idle < 12 && !step.is_number(); ++idle) {
      candidate *= step;
      if (length(candidate) < length(result)) {
        result = candidate;
        idle = 0;
      } else if (length(candidate) > length(start) + 2 * length(step)) {
        break;
      }
    }
  }
  return result;
}

Expr in_powers_of(const Univariate& polynomial, const Univariate& centre, const Expr& x, const Expr& radicals,
                  bool drop_constant) {
  const Expr base = centre.in(x).formula();
  std::vector<Expr> terms;
  Univariate rest = polynomial;
  for (std::int64_t power = 0; !rest.is_zero(); ++power) {
    const auto [quotient, remainder] = divide(rest, centre);
    if (!remainder.is_zero() && (power > 0 || !drop_constant))
      terms.push_back(factored(remainder[0]) * pow(base, power) * radicals);
    rest = quotient;
  }
  return sum(terms);
}

Expr term_by_term(const PartialFractions& parts, const Expr& x, const Expr& radicals,
                  List<Univariate> centres, bool drop_constant) {
  const Univariate& polynomial = parts.polynomial;
  Expr whole = in_powers_of(polynomial, Univariate::monomial(1, 1), x, radicals, drop_constant);
  if (polynomial.degree() > 0 && length(whole) > 24) {
    for (const Univariate& centre : centres)
      if (!centre[0].is_zero())
        keep_shorter(whole, in_powers_of(polynomial, centre, x, radicals, drop_constant));
    if (!parts.fractions.empty())
      keep_shorter(whole, factored(polynomial.in(x), x, radicals));
  }
  std::vector<Expr> terms{whole};
  for (const PartialFraction& part : parts.fractions)
    terms.push_back(factored(part.numerator.in(x), x) *
                    pow(gathered(part.base.in(x).numerator(), x), -part.exponent) * radicals);
  return sum(terms);
}

/// Each factor is split further by the factors of its norm, which has no constant radicals (Trager, 1976).
PartialFractions apart_over_radicals(const Fraction& fraction, const Expr& x) {
  const Univariate top(fraction.numerator(), x);
  const Univariate bottom(fraction.denominator(), x);
  const Univariate common = gcd(top, bottom);
  std::vector<UnivariateFactor> factors;
  for (auto [base, exponent] : irreducible_factors(bottom / common))
    for (const Factor& part : irreducible_factors(base.in(x).inverse().denominator()).factors)
      if (const Univariate piece = gcd(base, Univariate(part.base, x)); piece.degree() > 0) {
        factors.push_back({piece, exponent});
        base = base / piece;
      }
  return partial_fractions(top / common * bottom.leading().inverse(), factors);
}

/// Factoring a long numerator takes time and seldom pays.
bool is_worth_factoring(const Fraction& fraction, const Expr& best) {
  return fraction.numerator().term_count() <= std::max<std::uint64_t>(40, length(best) / 2);
}

} // namespace

Expr factor_by_factor(const Fraction& fraction, const Expr& x) {
  if (const auto number = fraction.to_number())
    return *number;
  std::vector<Expr> factors;
  add_factors(factors, fraction.numerator(), 1, x);
  add_factors(factors, fraction.denominator(), -1, x);
  return product(factors);
}

Expr regroup(const Expr& formula) {
  if (!formula.is_product())
    return formula;
  std::vector<Expr> factors(formula.operands().begin(), formula.operands().end());
  while (join_two_factors(factors)) {
  }
  const Expr joined = product(factors);
  Expr best = joined;
  for (Expr& factor : factors)
    if (joined.coefficient().sign() < 0 && factor.base().is_sum() && factor.exponent().is_integer() &&
        factor.exponent().number().is_odd())
      keep_shorter(best, -(joined / factor) * pow(-factor.base(), factor.exponent()));
  return best;
}

Expr factored(const Fraction& fraction, const Expr& x, const Expr& radicals) {
  Expr result = factor_by_factor(fraction, x) * radicals;
  for (const Expr& radical : radicals.factors())
    if (!radical.is_number())
      result = absorb(result, radical, x);
  return regroup(result);
}

Expr shortest(const Expr& formula, const Expr& x) {
  if (length(formula) < 4)
    return formula;
  Expr best = formula;
  const Fraction fraction = to_fraction(formula);
  keep_shorter(best, factored(fraction, x));
  if (const Fraction cleared = fraction.rationalized(); !(cleared.denominator() == fraction.denominator()))
    keep_shorter(best, factored(cleared, x));
  return best;
}

Univariate as_polynomial(const Fraction& fraction, const Expr& x) {
  return Univariate(fraction.numerator(), x) / Univariate(fraction.denominator(), x);
}

PartialFractions apart(const Fraction& fraction, const Expr& x) {
  if (fraction.denominator().degree(x) < 1)
    return {Univariate(fraction, x), {}};
  // Over radicals, factors that look coprime may not be.
  if (const std::vector<Expr> generators = fraction.denominator().primitive_part(x).generators();
      std::any_of(generators.begin(), generators.end(), is_radical_generator))
    return apart_over_radicals(fraction, x);
  const Factorization all = irreducible_factors(fraction.denominator());
  std::vector<UnivariateFactor> factors;
  Fraction constant = all.unit;
  for (const Factor& factor : all.factors)
    if (factor.base.degree(x) > 0)
      factors.push_back({Univariate(factor.base, x), factor.exponent});
    else
      constant *= factor.base.pow(factor.exponent);
  return partial_fractions(Univariate(fraction.numerator() / constant, x), factors);
}

Fraction sum_of(const PartialFractions& parts, const Expr& x) {
  Fraction total = parts.polynomial.in(x);
  for (const PartialFraction& part : parts.fractions)
    total += part.numerator.in(x) / part.base.in(x).pow(part.exponent);
  return total;
}

Expr compact(const PartialFractions& parts, const Expr& x, const Expr& radicals, List<Univariate> centres) {
  Expr best = term_by_term(parts, x, radicals, centres, false);
  if (!radicals.is_one() && best.is_sum()) {
    std::vector<Expr> terms;
    for (const Expr& term : best.operands())
      terms.push_back(term / radicals);
    keep_shorter(best, sum(terms) * radicals);
  }
  if (const Fraction total = sum_of(parts, x); is_worth_factoring(total, best))
    keep_shorter(best, factored(total, x, radicals));
  return best;
}

Expr compact_but_for_constant(const PartialFractions& parts, const Expr& x, List<Univariate> centres) {
  Expr best = term_by_term(parts, x, 1, centres, true);
  if (length(best) < 14)
    return best;
  const Fraction total = sum_of(parts, x);
  if (!is_worth_factoring(total, best))
    return best;
  // A polynomial reads best as a sum, unless its factors are far shorter.
  const std::uint64_t bar = parts.fractions.empty() ? length(best) * 3 / 5 : length(best);
  Expr product_form = factored(total, x);
  for (const Univariate& centre : centres) {
    const Fraction root = -centre[0] / centre[1];
    if (!Fraction(total.denominator()).compose(x, root).is_zero())
      keep_shorter(product_form, factored(total - total.compose(x, root), x));
  }
  return length(product_form) < bar ? product_form : best;
}

std::vector<Univariate> centres_of(const Fraction& fraction, const Expr& x) {
  constexpr std::size_t most = 3;
  std::vector<Factor> factors = square_free_factors(fraction.numerator()).factors;
  std::erase_if(factors, [](const Factor& factor) { return factor.exponent < 2; });
  for (const Factor& factor : irreducible_factors(fraction.denominator()).factors)
    factors.push_back(factor);
  std::stable_sort(factors.begin(), factors.end(),
                   [](const Factor& a, const Factor& b) { return a.exponent > b.exponent; });
  std::vector<Univariate> centres;
  for (const Factor& factor : factors)
    if (factor.base.degree(x) == 1 && centres.size() < most)
      centres.emplace_back(factor.base.primitive_part(x), x);
  return centres;
}

} // namespace flx::integration
