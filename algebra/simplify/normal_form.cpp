#include "algebra/simplify/normal_form.hpp"

#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/simplify/signs.hpp"
#include "algebra/simplify/trigonometric.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/radicals.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/number/combinatorics.hpp"

#include <algorithm>

namespace flx {
namespace {

struct Factors {
  Rational unit;
  std::vector<std::pair<Expr, std::int64_t>> powers;
};

Factors factors_of(const Expr& formula) {
  const Fraction fraction = to_fraction(formula);
  Factors result{fraction.numerator().content(), {}};
  for (const Factor& factor : irreducible_factors(fraction.numerator()).factors)
    result.powers.emplace_back(factor.base.formula(), factor.exponent);
  for (const Factor& factor : irreducible_factors(fraction.denominator()).factors)
    result.powers.emplace_back(factor.base.formula(), -factor.exponent);
  return result;
}

/// 1 or -1 if the formula times that is never negative, else 0.
int weak_sign(const Expr& formula) {
  const unsigned signs = provable_signs(formula) & ~may_be::zero;
  if (signs == may_be::positive || signs == may_be::negative)
    return signs == may_be::positive ? 1 : -1;
  return 0;
}

Expr logarithm_of_positive(const Expr& argument) {
  if (argument.is_number()) {
    std::vector<Expr> terms;
    for (const auto& [prime, exponent] : split_into_powers(argument.number()))
      terms.push_back(exponent * fn::ln(prime));
    return sum(terms);
  }
  return fn::ln(argument);
}

/// Of a sign and some factors. Two factors that are never both negative have their own roots.
Expr power_of_product(Operands factors, const Expr& exponent) {
  if (factors.size() == 3 && factors[0] == -1 && is_real(factors[1]) && is_real(factors[2]) &&
      factors[1].exponent().is_one() && factors[2].exponent().is_one()) {
    const auto monic = [](const Expr& f) { return f / to_fraction(f).numerator().leading_number(); };
    const Expr gap = expand(monic(factors[1]) - monic(factors[2]));
    if (is_positive(gap) || is_negative(gap))
      return pow(factors[is_positive(gap) ? 1 : 2], exponent) *
             pow(-factors[is_positive(gap) ? 2 : 1], exponent);
  }
  return pow(cancel(product(factors)), exponent);
}

Expr canonical(const Expr& argument) {
  return without_squares(in_finest_roots(to_fraction(argument)), Squares::OfSines).formula();
}

/// Takes turns of the circle out of an exponent as sines and cosines.
Expr exponential(const Expr& exponent) {
  const Expr expanded = expand(exponent);
  std::vector<Expr> angles;
  for (const Expr& term : expanded.terms())
    for (const Expr& factor : term.factors())
      if (factor.is(Constant::ImaginaryUnit))
        angles.push_back(term / factor);
  const Expr angle = sum(angles);
  return exp(expand(expanded - imaginary_unit() * angle)) *
         (fn::cos(angle) + imaginary_unit() * fn::sin(angle));
}

Expr split_magnitude(const Expr& call) {
  const Factors factors = factors_of(call.operand(0));
  std::vector<Expr> parts{call.function()(factors.unit)};
  for (const auto& [base, exponent] : factors.powers) {
    const int sign = call.is(fn::abs) ? weak_sign(base) : 0;
    parts.push_back(pow(sign != 0 ? sign * base : call.function()(base), exponent));
  }
  return product(parts);
}

/// Makes the angles of the whole formula comparable, before any is expanded.
Expr with_plain_exponents(const Expr& node, const ExprMap& logarithms) {
  if (node.is_exp())
    return exponential(cancel(node.exponent()));
  if (node.is_power() && !node.exponent().is_number() &&
      (is_positive(node.base()) || logarithms.find(node.base()) != nullptr))
    return exponential(cancel(node.exponent() * split_logarithm(node.base(), Magnitudes::Avoid)));
  if (node.is(fn::sin) || node.is(fn::cos))
    return node.function()(expand(cancel(node.operand(0))));
  if (node.is(fn::gamma)) {
    // Euler's reflection formula leaves one of `gamma(z)` and `gamma(1 - z)`.
    const Expr z = expand(node.operand(0));
    const Expr number = z.terms().front().is_number() ? z.terms().front() : 0;
    if (z.is_number() ? mod(z.number(), 1) > Rational(1, 2)
                      : looks_negative(z - number) && !is_integer_valued(z))
      return pi() / (fn::sin(expand(pi() * z)) * fn::gamma(1 - z));
  }
  return node;
}

Expr with_canonical_arguments(const Expr& node) {
  if (node.is_exp())
    return exp(expand(canonical(node.exponent())));
  if (node.is_power() && !node.exponent().is_integer())
    return split_power(canonical(node.base()), expand(canonical(node.exponent())));
  if (!node.is_call() || node.function().binding != Binding::None || node.function().is_condition ||
      node.is(fn::choose))
    return node;
  if (node.is(fn::ln))
    return split_logarithm(canonical(node.operand(0)), Magnitudes::Use);
  const Expr call = map_operands(node, canonical);
  return call.is(fn::abs) || call.is(fn::sign) ? split_magnitude(call) : with_least_shift(call);
}

} // namespace

Expr split_logarithm(const Expr& argument, Magnitudes magnitudes) {
  const Factors factors = factors_of(argument);
  if (factors.unit.is_zero())
    return fn::ln(0);
  const bool real = is_real(argument);
  std::vector<Expr> terms{logarithm_of_positive(factors.unit.abs())};
  std::vector<Expr> rest{factors.unit.sign()};
  for (const auto& [base, exponent] : factors.powers) {
    if (const int sign = weak_sign(base); sign != 0) {
      terms.push_back(exponent * fn::ln(sign * base));
      rest.push_back(pow(sign, exponent));
    } else if (real && is_real(base) && magnitudes == Magnitudes::Use) {
      terms.push_back(exponent * fn::ln(fn::abs(base)));
      rest.push_back(pow(fn::sign(base), exponent));
    } else {
      rest.push_back(pow(base, exponent));
    }
  }
  // The signs of the real factors of a positive number multiply to 1.
  const Expr left = product(rest);
  const auto is_sign = [](const Expr& f) { return f.is_number() || f.base().is(fn::sign); };
  if (left.is_number() || magnitudes == Magnitudes::Avoid || !real ||
      !std::all_of(left.factors().begin(), left.factors().end(), is_sign))
    terms.push_back(fn::ln(left));
  return sum(terms);
}

Expr split_power(const Expr& base, const Expr& exponent) {
  const Factors factors = factors_of(base);
  if (factors.unit.is_zero())
    return pow(0, exponent);
  std::vector<Expr> outside{pow(factors.unit.abs(), exponent)};
  std::vector<Expr> inside{factors.unit.sign()};
  for (const auto& [factor, count] : factors.powers) {
    if (const int sign = weak_sign(factor); sign != 0) {
      outside.push_back(pow(sign * factor, count * exponent));
      inside.front() *= count % 2 == 0 ? 1 : sign;
      continue;
    }
    const std::int64_t even = is_real(factor) ? count - count % 2 : 0;
    if (even != 0)
      outside.push_back(pow(fn::abs(factor), even * exponent));
    if (count != even)
      inside.push_back(pow(factor, count - even));
  }
  outside.push_back(power_of_product(inside, exponent));
  return product(outside);
}

Expr shift_argument(const Expr& call, std::int64_t steps) {
  const Expr& argument = call.operands().back();
  const std::int64_t order = call.is(fn::polygamma) ? *call.operand(0).to_int() : 0;
  const int direction = steps > 0 ? 1 : -1;
  std::vector<Expr> parts;
  for (std::int64_t step = std::min<std::int64_t>(steps, 0); step < std::max<std::int64_t>(steps, 0); ++step)
    parts.push_back(call.is(fn::gamma) ? pow(argument + step, -direction) : pow(argument + step, -order - 1));
  if (call.is(fn::gamma))
    return product(parts) * hold(fn::gamma, {argument + steps});
  return fn::polygamma(order, argument + steps) -
         sum(parts) * (factorial(order) * (order % 2 == 0 ? direction : -direction));
}

Expr with_least_shift(const Expr& node) {
  constexpr std::int64_t furthest = 64;
  if (!node.is(fn::gamma) && !node.is(fn::digamma) && !(node.is(fn::polygamma) && node.operand(0).to_int()))
    return node;
  const Expr argument = sum({node.operands().back()});
  const Expr& first = argument.terms().front();
  // The number ends above 0 and up to 1: a shift further down would add a pole at which `n!` has a value.
  const auto steps = (1 - (first.is_number() ? first.number() : 0).ceil()).to_int();
  if (!steps || *steps == 0 || std::abs(*steps) > furthest || argument.is_integer())
    return node;
  return shift_argument(node, *steps);
}

Fraction in_finest_roots(const Fraction& fraction) {
  constexpr std::int64_t highest_multiple = 256;
  const std::vector<Expr> generators = fraction.generators();
  const auto family = [](const Expr& generator) {
    return make_node(ExprKind::Power, {generator.base(), generator.exponent().without_coefficient()});
  };
  const auto is_member = [](const Expr& g) { return g.is_power() || g.is(Constant::Euler); };
  ExprMap finest;
  for (const Expr& generator : generators)
    if (is_member(generator)) {
      const Expr* known = finest.find(family(generator));
      finest.set(family(generator),
                 gcd(known != nullptr ? known->number() : 0, generator.exponent().coefficient()));
    }
  Fraction result = fraction;
  for (const Expr& generator : generators) {
    if (!is_member(generator))
      continue;
    const auto count =
        (generator.exponent().coefficient() / finest.find(family(generator))->number()).to_int();
    if (!count || *count == 1 || std::abs(*count) > highest_multiple)
      continue;
    const Fraction root = to_fraction(pow(generator.base(), generator.exponent() / *count));
    result = result.compose(generator, root.pow(*count));
  }
  return result;
}

Fraction normal_form(const Expr& formula) {
  // Where the formula has a value, what it takes a logarithm of is a base with no branch to choose.
  ExprMap logarithms;
  if (!any_node(formula, [](const Expr& node) { return node.is(fn::choose); }))
    for_each_node(formula, [&](const Expr& node) {
      if (node.is(fn::ln))
        logarithms.set(node.operand(0), node);
    });
  const Expr basic = expand_angles(transform(
      in_basic_functions(formula), [&](const Expr& node) { return with_plain_exponents(node, logarithms); }));
  return without_squares(in_finest_roots(to_fraction(transform(basic, with_canonical_arguments))),
                         Squares::OfSines);
}

} // namespace flx
