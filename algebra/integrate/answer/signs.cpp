#include "algebra/integrate/answer/signs.hpp"

#include "algebra/integrate/support/choice.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/poly/univariate.hpp"
#include "algebra/verify/polynomial_roots.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"

namespace flx::integration {
namespace {

Expr positive_symbol() { return fresh_symbol("p", Range::positive()); }

int evident_sign(const Expr& formula) {
  return static_cast<int>(is_nonnegative(formula)) - static_cast<int>(is_nonpositive(formula));
}

/// A formula of a new positive symbol that takes all the values of a generator.
Expr with_same_range(const Expr& generator) {
  const Expr p = positive_symbol();
  if (generator.is(fn::sin) || generator.is(fn::cos) || generator.is(fn::tanh))
    return (p - 1) / (p + 1);
  if (generator.is(fn::coth) || generator.is(fn::sec) || generator.is(fn::csc))
    return (p + 1) / (p - 1);
  if (generator.is(fn::cosh) || generator.is(fn::sech))
    return pow(1 + p, generator.is(fn::cosh) ? 1 : -1);
  if (generator.is_power() && generator.has_symbols())
    return p;
  return generator.is_call() && generator.has_symbols() && !is_real(generator) ? fresh_symbol("r")
                                                                               : generator;
}

/// The formulas that are not negative where this one is real.
std::vector<Expr> conditions_of(const Expr& formula) {
  std::vector<Expr> conditions;
  for_each_node(formula, [&](const Expr& node) {
    if (!node.has_symbols())
      return;
    if (node.is_power() && !node.exponent().is_integer() && !is_integer_valued(node.exponent()))
      conditions.push_back(node.base());
    else if (node.is(fn::ln) || node.is(fn::log))
      conditions.push_back(node.operands().back());
    else if (node.is(fn::arcsin) || node.is(fn::arccos) || node.is(fn::arctanh) || node.is(fn::arcsech))
      conditions.push_back(1 - pow(node.operand(0), 2));
    else if (node.is(fn::arcsec) || node.is(fn::arccsc) || node.is(fn::arccoth))
      conditions.push_back(pow(node.operand(0), 2) - 1);
    else if (node.is(fn::arccosh))
      conditions.push_back(node.operand(0) - 1);
  });
  return conditions;
}

bool has_no_real_root(const Polynomial& irreducible) {
  const std::vector<Expr> generators = irreducible.generators();
  if (generators.size() != 1 || irreducible.total_degree() % 2 != 0)
    return false;
  std::vector<Rational> coefficients;
  for (const Polynomial& coefficient : irreducible.coefficients(generators.front()))
    coefficients.push_back(*coefficient.to_number());
  return !verify::isolate_roots(coefficients).front().is_real();
}

class Prover {
public:
  explicit Prover(const std::vector<Expr>& conditions) {
    for (const Expr& condition : conditions)
      if (!is_nonnegative(condition))
        conditions_.push_back(to_fraction(condition));
  }

  int sign_of(const Fraction& fraction) const {
    if (const int sign = factor_by_factor(fraction, 2))
      return sign;
    for (const Fraction& condition : conditions_)
      if (const int sign = factor_by_factor(fraction / condition, 2))
        return sign;
    return 0;
  }

private:
  int factor_by_factor(const Fraction& fraction, int depth) const {
    int sign = 1;
    for (const Polynomial& part : {fraction.numerator(), fraction.denominator()}) {
      const Factorization all = irreducible_factors(part);
      sign *= all.unit.sign();
      for (const Factor& factor : all.factors)
        sign *= sign == 0 || factor.exponent % 2 == 0 ? 1 : of_irreducible(factor.base, depth);
    }
    return sign;
  }

  static int by_ranges(Fraction fraction) {
    for (const Expr& generator : fraction.generators())
      if (const Expr image = with_same_range(generator); image != generator)
        fraction = fraction.compose(generator, to_fraction(image));
    return evident_sign(fraction.factored());
  }

  int of_irreducible(const Polynomial& polynomial, int depth) const {
    if (const int sign = by_ranges(polynomial); sign != 0 || depth == 0)
      return sign;
    if (has_no_real_root(polynomial))
      return polynomial.leading_number().sign();
    for (const Expr& generator : polynomial.generators())
      if (const int sign = generator.has_symbols() ? by_generator(polynomial, generator, depth - 1) : 0)
        return sign;
    for (const Fraction& condition : conditions_)
      if (const int sign = by_condition(polynomial, condition))
        return sign;
    return 0;
  }

  /// A quadratic with no real root has its leading sign; a sum with a square root, that of its greater part.
  int by_generator(const Polynomial& polynomial, const Expr& generator, int depth) const {
    const std::vector<Polynomial> parts = polynomial.coefficients(generator);
    if (parts.size() == 3 && factor_by_factor(parts[1] * parts[1] - 4 * parts[0] * parts[2], depth) < 0)
      return factor_by_factor(parts[2], depth);
    if (parts.size() != 2 || generator.exponent() != rational(1, 2))
      return 0;
    const int greater =
        factor_by_factor(to_fraction(generator.base()) * parts[1].pow(2) - parts[0].pow(2), depth);
    return greater == 0 ? 0 : factor_by_factor(parts[greater > 0 ? 1 : 0], depth);
  }

  /// Reduces the polynomial by `condition = p`, where `p` is positive.
  static int by_condition(const Polynomial& polynomial, const Fraction& condition) {
    for (const Expr& generator : condition.generators()) {
      const Univariate top((condition - to_fraction(positive_symbol())).numerator(), generator);
      if (!generator.has_symbols() || polynomial.degree(generator) < 1 || top.degree() < 1)
        continue;
      const Univariate rest = Univariate(polynomial, generator) % top;
      if (const int sign = rest.degree() == 0 ? by_ranges(rest[0]) : 0)
        return sign;
    }
    return 0;
  }

  std::vector<Fraction> conditions_;
};

} // namespace

int sign_on(const Expr& formula, const Domain& domain) {
  constexpr std::uint64_t steps = 60'000;
  if (const int sign = evident_sign(formula))
    return sign;
  const unsigned sampled = sampled_signs(formula, domain) & ~may_be::imaginary;
  if (sampled != may_be::positive && sampled != may_be::negative)
    return 0;
  const auto proved = try_within(steps, [&] {
    std::vector<Expr> conditions = conditions_of(domain.integrand);
    for (const Expr& condition : conditions_of(formula))
      conditions.push_back(condition);
    return std::optional<Expr>(Prover(conditions).sign_of(to_fraction(formula)));
  });
  const int expected = sampled == may_be::positive ? 1 : -1;
  return proved == Expr(expected) ? expected : 0;
}

} // namespace flx::integration
