#include "algebra/integrate/answer/tidy.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/answer/continuity.hpp"
#include "algebra/integrate/answer/cost.hpp"
#include "algebra/integrate/answer/gaps.hpp"
#include "algebra/integrate/answer/real_form.hpp"
#include "algebra/integrate/support/choice.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/integrate/trigonometric/angle.hpp"
#include "algebra/integrate/trigonometric/identities.hpp"
#include "algebra/poly/convert.hpp"
#include "runtime/expr/functions.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

/// A plain sum reads better than a form that is only a little shorter.
bool is_more_readable(const Expr& candidate, const Expr& best) {
  constexpr std::uint64_t least_gain = 3;
  constexpr std::uint64_t enough_gain = 12;
  const std::uint64_t gain = best.is_sum() ? std::clamp(length(best) / 4, least_gain, enough_gain) : 1;
  return length(candidate) + gain <= length(best);
}

bool is_in_every_term(const Expr& factor, const Expr& formula) {
  return std::all_of(formula.terms().begin(), formula.terms().end(), [&](const Expr& term) {
    return std::any_of(term.factors().begin(), term.factors().end(), [&](const Expr& other) {
      const Expr ratio = other.base() == factor.base() ? other.exponent() / factor.exponent() : 0;
      return ratio.is_number() && ratio.number() >= 1;
    });
  });
}

/// With the factors that all terms have taken out of a sum, and a denominator if one term has it.
Expr with_common_factor(const Expr& formula) {
  if (!formula.is_sum())
    return formula;
  Expr outside = 1;
  Expr inside = formula;
  const auto try_factor = [&](const Expr& factor) {
    std::vector<Expr> terms;
    for (const Expr& term : inside.terms())
      terms.push_back(term / factor);
    if (const Expr rest = sum(terms);
        length(rest) + length(outside * factor) < length(inside) + length(outside)) {
      inside = rest;
      outside *= factor;
    }
  };
  Rational content = 0;
  Rational highest = 1;
  for (const Expr& term : formula.operands()) {
    content = gcd(content, term.coefficient());
    highest = std::max(highest, term.coefficient().denominator());
    for (const Expr& factor : term.factors())
      if (!factor.is_number() && is_in_every_term(factor, inside))
        try_factor(factor);
  }
  if (content.denominator() == highest || !outside.is_one())
    try_factor(content);
  return regroup(outside * inside);
}

class Tidier {
public:
  explicit Tidier(const Domain& domain) : domain_(domain), x_(domain.x) {}

  Expr of(const Expr& antiderivative) const {
    const Expr real = joined_and_real(collect_primitives(with_formal_logarithms(antiderivative)));
    std::vector<Expr> terms;
    for (const ExprMap all = collect_primitives(real); const auto& [monomial, coefficient] : all.entries())
      terms.push_back(monomial.is_one() ? shortened(without_constant(coefficient), true)
                                        : monomial * shortened(coefficient, false));
    const bool is_kinked =
        any_node(antiderivative, [](const Expr& node) { return node.is(fn::abs) || node.is(fn::sign); });
    Expr best = sum(terms);
    if (const Expr joined = with_common_factor(best);
        is_better(joined, best, x_, is_more_readable(joined, best)))
      best = joined;
    return is_kinked ? without_jumps_at_kinks(best, x_) : best;
  }

private:
  bool is_in_integrand(const Expr& part) const {
    return any_node(domain_.integrand, [&](const Expr& node) { return node == part; });
  }

  Expr with_formal_logarithms(const Expr& formula) const {
    return map_kernels(formula, x_, [&](const Expr& kernel) {
      if (kernel.is(formal_ln) && is_in_integrand(hold(fn::ln, kernel.operands())))
        return fn::ln(kernel.operand(0));
      return kernel.is(fn::ln) && !is_in_integrand(kernel) ? formal_ln(kernel.operand(0)) : kernel;
    });
  }

  /// A sum like `a + b*ln(x)` stays whole if the integrand has it.
  ExprMap collect_primitives(const Expr& formula) const {
    return collect(formula, [&](const Expr& node) {
      const Expr& base = node.base();
      if (!depends_on(base, x_))
        return false;
      return is_primitive(base) ||
             (base.is_sum() && is_primitive(split_factors(split_terms(base, x_).second, x_).second) &&
              is_in_integrand(base));
    });
  }

  /// Logarithms with equal or opposite coefficients may be shorter as one.
  Expr joined_and_real(const ExprMap& groups) const {
    struct Logarithm {
      Expr argument;
      Fraction coefficient;
      Expr term;
    };
    std::vector<Logarithm> logarithms;
    std::vector<Expr> terms;
    for (const auto& [monomial, coefficient] : groups.entries())
      if (monomial.is(formal_ln) && !depends_on(coefficient, x_))
        logarithms.push_back({monomial.operand(0), to_fraction(coefficient),
                              in_real_functions(monomial, domain_) * shortest(coefficient)});
      else if (monomial.is(fn::arctan) && !is_in_integrand(monomial))
        terms.push_back(steady_arctangent(monomial.operand(0), domain_) * coefficient);
      else
        terms.push_back(in_real_functions(monomial * coefficient, domain_));
    for (auto first = logarithms.begin(); first != logarithms.end(); ++first) {
      for (auto second = first + 1; second != logarithms.end() && !first->coefficient.is_zero(); ++second) {
        const bool equal = first->coefficient == second->coefficient;
        if (!equal && !(first->coefficient == -second->coefficient))
          continue;
        const Expr joined =
            factored(first->coefficient) * joined_pair(first->argument, second->argument, equal);
        if (length(joined) + 2 < length(first->term + second->term)) {
          *first = {1, 0, joined};
          *second = {1, 0, 0};
        }
      }
      terms.push_back(first->term);
    }
    return sum(terms);
  }

  Expr joined_pair(const Expr& first, const Expr& second, bool equal) const {
    Expr best =
        real_form(formal_ln(shortest_by_identities(equal ? first * second : first / second, x_)), domain_);
    if (const Expr tangent = equal ? 0 : shortest((first - second) / (first + second), x_);
        depends_on(tangent, x_))
      keep_shorter(best, 2 * in_real_functions(formal_arctanh(tangent), domain_));
    return best;
  }

  /// Constant factors are multiplied into sums, so that constant terms show.
  Expr without_constant(const Expr& formula) const {
    const Expr flat = spread(formula);
    const Expr moving = split_terms(flat, x_).second;
    return moving != flat || length(flat) <= length(formula) + 2 ? moving : formula;
  }

  Expr spread(const Expr& formula) const {
    std::vector<Expr> terms;
    for (const Expr& term : formula.terms()) {
      const auto [constant, rest] = split_factors(term, x_);
      const Expr inner = rest.is_sum() ? spread(rest) : rest;
      for (const Expr& part : inner.terms())
        terms.push_back(constant * part);
    }
    return sum(terms);
  }

  Expr shortened(const Expr& formula, bool may_drop_constant) const {
    constexpr std::uint64_t steps = 250'000;
    Expr best = join_ratios(formula);
    if (length(best) < 5 || (may_drop_constant && is_polynomial_in(best, x_) && length(best) < 40))
      return best;
    const auto consider = [&](bool favours_sum, FunctionRef<std::optional<Expr>()> form) {
      const auto candidate = try_within(steps, form);
      if (candidate &&
          is_better(*candidate, best, x_,
                    favours_sum ? is_more_readable(*candidate, best) : length(*candidate) < length(best)))
        best = *candidate;
    };
    if (depends_on(formula, x_))
      consider(false, [&] { return by_kernels(formula, may_drop_constant); });
    consider(may_drop_constant, [&] { return with_common_factor(best); });
    consider(may_drop_constant, [&] { return shortest_by_identities(formula, x_); });
    return best;
  }

  /// Gathers the rational coefficient of each product of other functions.
  std::optional<Expr> by_kernels(const Expr& formula, bool may_drop_constant) const {
    const ExprMap all = collect(formula, [&](const Expr& node) {
      const bool is_expandable = node.base().is_sum() && node.exponent().to_int().value_or(0) > 0;
      return !is_expandable && !is_rational_in(node, x_);
    });
    ExprMap groups;
    for (const auto& [monomial, coefficient] : all.entries()) {
      const Expr radicals = fractional_part(monomial);
      const Expr* known = groups.find(radicals);
      groups.set(radicals, (known != nullptr ? *known : 0) + coefficient * (monomial / radicals));
    }
    std::vector<Expr> terms;
    for (const auto& [radicals, coefficient] : groups.entries()) {
      const Fraction fraction = to_fraction(coefficient);
      const PartialFractions parts = apart(fraction, x_);
      terms.push_back(radicals.is_one() && may_drop_constant ? compact_but_for_constant(parts, x_, {})
                                                             : compact(parts, x_, radicals, {}));
    }
    return join_ratios(sum(terms));
  }

  /// Without the whole powers of rational functions that are hidden in its exponents.
  Expr fractional_part(const Expr& monomial) const {
    std::vector<Expr> factors;
    for (const Expr& factor : monomial.factors()) {
      const Expr& number = factor.exponent().terms().front();
      const bool hides =
          number.is_number() && depends_on(factor.base(), x_) && is_rational_in(factor.base(), x_);
      factors.push_back(hides ? pow(factor.base(), factor.exponent() - number.number().floor()) : factor);
    }
    return product(factors);
  }

  const Domain& domain_;
  Expr x_;
};

} // namespace

Expr tidy(const Expr& antiderivative, const Domain& domain) { return Tidier(domain).of(antiderivative); }

} // namespace flx::integration
