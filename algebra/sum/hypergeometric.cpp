#include "algebra/sum/hypergeometric.hpp"

#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/poly/linear.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::summing {
namespace {

constexpr std::int64_t longest_shift = 300;

bool is_gamma_like(const Expr& node) {
  return node.is(fn::gamma) || node.is(fn::factorial) || node.is(fn::binomial);
}

/// `a/b`, if that is a rational function of `k`.
std::optional<Fraction> rational_quotient(const Expr& a, const Expr& b, const Expr& k) {
  const auto [base, rest] = split_geometric(a / b, k);
  if (!base.is_one() && decide_zero(base - 1) != true)
    return std::nullopt;
  return to_fraction_in(with_joined_gammas(rest), k);
}

/// Multiplies out only what is not rational in `k`.
std::vector<Expr> separate_terms(const Expr& summand, const Expr& k) {
  if (to_fraction_in(summand, k))
    return {summand};
  std::vector<Expr> terms;
  if (summand.is_sum()) {
    for (const Expr& term : summand.operands())
      for (const Expr& part : separate_terms(term, k))
        terms.push_back(part);
    return terms;
  }
  for (const Expr& factor : summand.factors())
    if (factor.base().is_sum() && factor.exponent().is_integer() && is_positive(factor.exponent()) &&
        !to_fraction_in(factor, k)) {
      spend(100);
      for (const Expr& part : factor.base().operands())
        terms.push_back(summand / factor.base() * part);
      return separate_terms(sum(terms), k);
    }
  return {summand};
}

Univariate moved(const Univariate& polynomial, std::int64_t shift) {
  return polynomial.compose(Univariate(std::vector<Fraction>{shift, 1}));
}

/// `a(k)/b(k)*c(k + 1)/c(k)`, where no factor of `a(k)` is one of `b(k + j)` for `j >= 0`.
struct GosperForm {
  Univariate a;
  Univariate b;
  Univariate c = 1;
};

GosperForm gosper_form(const Univariate& top, const Univariate& bottom) {
  GosperForm form{top, bottom};
  std::vector<UnivariateFactor> lower = irreducible_factors(bottom);
  for (UnivariateFactor above : irreducible_factors(top))
    for (UnivariateFactor& below : lower) {
      const std::int64_t shift = shift_between(above.base, below.base).value_or(-1);
      for (; shift >= 0 && above.exponent > 0 && below.exponent > 0; --above.exponent, --below.exponent) {
        form.a = form.a / above.base;
        form.b = form.b / below.base;
        for (std::int64_t step = 0; step < shift; ++step)
          form.c *= moved(below.base, step);
      }
    }
  return form;
}

/// Of a polynomial `x` with `a(k)*x(k + 1) - b(k)*x(k)` of the given degree.
std::int64_t degree_bound(const Univariate& a, const Univariate& b, std::int64_t degree) {
  const std::int64_t own = std::max(a.degree(), b.degree());
  if ((a - b).degree() == own)
    return degree - own;
  const auto special = own > 0 ? ((b[own - 1] - a[own - 1]) / a.leading()).to_number() : std::nullopt;
  const std::int64_t cancelling = special ? special->to_int().value_or(-1) : -1;
  return std::max(degree - own + 1, cancelling <= longest_shift ? cancelling : -1);
}

} // namespace

std::pair<Expr, Expr> split_geometric(const Expr& term, const Expr& k) {
  Expr base = 1;
  std::vector<Expr> rest;
  for (const Expr& factor : term.factors()) {
    const auto line = depends_on(factor.base(), k) ? std::nullopt : as_linear(expand(factor.exponent()), k);
    if (line && !line->slope.is_zero() && !factor.base().is_zero()) {
      base *= pow(factor.base(), line->slope);
      rest.push_back(pow(factor.base(), line->offset));
    } else {
      rest.push_back(factor);
    }
  }
  return {base, product(rest)};
}

Fraction shifted(const Fraction& fraction, const Expr& k, const Fraction& shift) {
  return fraction.compose(k, Fraction::generator(k) + shift);
}

Expr with_joined_gammas(const Expr& formula) {
  const Expr in_gammas = transform(formula, [](const Expr& node) {
    if (!is_gamma_like(node) || !node.has_symbols())
      return node;
    const auto gamma = [](const Expr& u) { return u.has_symbols() ? hold(fn::gamma, {u}) : fn::gamma(u); };
    if (!node.is(fn::binomial))
      return gamma(expand(node.operand(0) + (node.is(fn::factorial) ? 1 : 0)));
    const Expr gap = expand(node.operand(0) - node.operand(1));
    if (gap.is_integer() && is_negative(gap))
      return Expr(0);
    return gamma(expand(node.operand(0) + 1)) / (gamma(expand(node.operand(1) + 1)) * gamma(gap + 1));
  });
  std::vector<Expr> gammas;
  for_each_node(in_gammas, [&](const Expr& node) {
    if (node.is(fn::gamma) && node.has_symbols())
      gammas.push_back(node);
  });
  std::vector<Expr> joined;
  for (const Expr& gamma : gammas) {
    std::int64_t steps = 0;
    for (const Expr& other : gammas)
      if (const auto gap = (gamma.operand(0) - other.operand(0)).to_int(); gap && *gap <= longest_shift)
        steps = std::max(steps, *gap);
    std::vector<Expr> factors{hold(fn::gamma, {gamma.operand(0) - steps})};
    for (std::int64_t step = 1; step <= steps; ++step)
      factors.push_back(gamma.operand(0) - step);
    joined.push_back(product(factors));
  }
  return substitute(in_gammas, gammas, joined);
}

std::optional<Fraction> term_ratio(const Expr& term, const Expr& k) {
  const auto [base, rest] = split_geometric(term, k);
  const auto quotient = to_fraction_in(with_joined_gammas(substitute(rest, k, k + 1) / rest), k);
  return quotient ? std::optional(*quotient * to_fraction(base)) : std::nullopt;
}

Groups group_terms(const Expr& summand, const Expr& k) {
  Groups groups;
  for (const Expr& term : separate_terms(summand, k)) {
    std::vector<Expr> kernels;
    for (const Expr& factor : term.factors())
      if (!to_fraction_in(factor, k))
        kernels.push_back(factor);
    const Expr kernel = product(kernels);
    if (!term_ratio(kernel, k)) {
      groups.others.push_back(term);
      continue;
    }
    const Fraction multiplier = to_fraction(term / kernel);
    const auto joins = [&](Group& group) {
      const auto quotient = rational_quotient(kernel, group.kernel, k);
      group.multiplier += quotient.value_or(0) * multiplier;
      return quotient.has_value();
    };
    if (std::any_of(groups.hypergeometric.begin(), groups.hypergeometric.end(), joins))
      continue;
    const auto plain = rational_quotient(kernel, 1, k);
    groups.hypergeometric.push_back(plain ? Group{multiplier * *plain, 1} : Group{multiplier, kernel});
  }
  std::erase_if(groups.hypergeometric, [](const Group& group) { return group.multiplier.is_zero(); });
  return groups;
}

std::optional<std::int64_t> shift_between(const Univariate& a, const Univariate& b) {
  const std::int64_t degree = a.degree();
  const auto gap =
      degree == b.degree() ? ((a[degree - 1] - b[degree - 1]) / degree).to_number() : std::nullopt;
  const auto shift = gap ? gap->to_int() : std::nullopt;
  return shift && std::abs(*shift) <= longest_shift && moved(b, *shift) == a ? shift : std::nullopt;
}

ReducedRatio reduce_ratio(const Fraction& ratio, const Expr& k) {
  const Univariate top(ratio.numerator(), k);
  const Univariate bottom(ratio.denominator(), k);
  const GosperForm upward = gosper_form(top.monic(), bottom.monic());
  const GosperForm downward = gosper_form(upward.b, upward.a);
  return {top.leading() / bottom.leading(), downward.b, downward.a, upward.c.in(k) / downward.c.in(k)};
}

Growth growth_of(const Fraction& ratio, const Expr& k) {
  const Univariate top(ratio.numerator(), k);
  const Univariate bottom(ratio.denominator(), k);
  const auto second = [](const Univariate& p) {
    return p.degree() > 0 ? p[p.degree() - 1] / p.leading() : 0;
  };
  return {(top.leading() / bottom.leading()).formula(), (second(top) - second(bottom)).formula(),
          top.degree() - bottom.degree()};
}

std::optional<Telescoper> gosper(const Fraction& ratio, const std::vector<Fraction>& multipliers,
                                 const Expr& k) {
  Polynomial common = 1;
  for (const Fraction& multiplier : multipliers)
    common = lcm(common, multiplier.denominator().primitive_part(k));
  const Fraction divided = ratio * common / shifted(common, k, 1);
  const GosperForm form = gosper_form({divided.numerator(), k}, {divided.denominator(), k});
  const Univariate before = moved(form.b, -1);
  std::vector<Univariate> weighted;
  std::int64_t degree = 0;
  for (const Fraction& multiplier : multipliers)
    degree = std::max(degree, weighted.emplace_back(-form.c * Univariate(multiplier * common, k)).degree());
  // The unknowns: the coefficients of x, then all the weights but the first.
  std::vector<Univariate> columns;
  for (std::int64_t power = 0; power <= degree_bound(form.a, before, degree); ++power) {
    const Univariate monomial = Univariate::monomial(1, power);
    columns.push_back(form.a * moved(monomial, 1) - before * monomial);
  }
  const auto count = static_cast<std::ptrdiff_t>(columns.size());
  columns.insert(columns.end(), weighted.begin() + 1, weighted.end());
  for (const Univariate& column : columns)
    degree = std::max(degree, column.degree());
  FractionMatrix rows;
  FractionRow right;
  for (std::int64_t power = 0; power <= degree; ++power) {
    right.push_back(-weighted[0][power]);
    FractionRow& row = rows.emplace_back();
    for (const Univariate& column : columns)
      row.push_back(column[power]);
  }
  const auto solution = solve_linear(rows, right, columns.size());
  if (!solution)
    return std::nullopt;
  const auto weights = solution->particular.begin() + count;
  Telescoper result{{1},
                    (before * Univariate(std::vector(solution->particular.begin(), weights))).in(k) /
                        (form.c.in(k)*common)};
  result.weights.insert(result.weights.end(), weights, solution->particular.end());
  return result;
}

Rational beyond_integer_roots(const Fraction& fraction, const Expr& k, const Rational& least) {
  Rational beyond = least;
  for (const Polynomial* part : {&fraction.numerator(), &fraction.denominator()})
    for (const Factor& factor : part->is_zero() ? std::vector<Factor>() : irreducible_factors(*part).factors)
      if (factor.base.degree(k) == 1)
        if (const auto root =
                Fraction(-factor.base.coefficient(k, 0), factor.base.coefficient(k, 1)).to_number();
            root && root->is_integer())
          beyond = std::max(beyond, *root + 1);
  return beyond;
}

} // namespace flx::summing
