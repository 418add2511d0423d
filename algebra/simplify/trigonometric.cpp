#include "algebra/simplify/trigonometric.hpp"

#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx {
namespace {

/// `cosine^2 - sign*sine^2` is 1.
struct Family {
  const Function& sine;
  const Function& cosine;
  int sign;
};

std::optional<Family> family_of(const Expr& node) {
  if (node.is(fn::sin) || node.is(fn::cos))
    return Family{fn::sin, fn::cos, -1};
  if (node.is(fn::sinh) || node.is(fn::cosh))
    return Family{fn::sinh, fn::cosh, 1};
  return std::nullopt;
}

struct Rotation {
  Fraction cosine = 1;
  Fraction sine = 0;
};

Rotation compose(const Rotation& a, const Rotation& b, int sign) {
  return {a.cosine * b.cosine + a.sine * b.sine * sign, a.sine * b.cosine + a.cosine * b.sine};
}

Rotation repeat(const Rotation& step, std::int64_t count, int sign) {
  if (count < 0)
    return repeat({step.cosine, -step.sine}, -count, sign);
  if (count <= 1)
    return count == 1 ? step : Rotation{};
  const Rotation half = repeat(step, count / 2, sign);
  const Rotation twice = compose(half, half, sign);
  return count % 2 == 0 ? twice : compose(twice, step, sign);
}

/// For each term of an angle, without its coefficient, the gcd of the coefficients that it has.
ExprMap angle_units(const Expr& formula, Angles angles) {
  ExprMap units;
  for_each_node(formula, [&](const Expr& node) {
    if (!family_of(node))
      return;
    const Expr angle = expand(node.operand(0));
    for (const Expr& term : angle.terms()) {
      const Expr part = term.without_coefficient();
      const Expr* known = units.find(part);
      // The sine of an inverse function is algebraic, and so worth reaching.
      const Rational start = part.is_call() || (angles == Angles::Single && part.has_symbols()) ? 1 : 0;
      units.set(part, gcd(known != nullptr ? known->number() : start, term.coefficient()));
    }
  });
  return units;
}

Expr expand_angle(const Expr& call, const Family& family, const ExprMap& units) {
  constexpr std::int64_t highest_multiple = 128;
  const Expr angle = expand(call.operand(0));
  Rotation total;
  for (const Expr& term : angle.terms()) {
    const Expr part = term.without_coefficient();
    const Expr* unit = part.is(Constant::Pi) ? nullptr : units.find(part);
    auto count =
        unit != nullptr && !unit->is_zero() ? (term.coefficient() / unit->number()).to_int() : std::nullopt;
    if (!count || std::abs(*count) > highest_multiple)
      count = 1;
    const Rotation step{to_fraction(family.cosine(term / *count)), to_fraction(family.sine(term / *count))};
    total = compose(total, repeat(step, *count, family.sign), family.sign);
  }
  return (call.is(family.sine) ? total.sine : total.cosine).formula();
}

Polynomial without_squares(Polynomial polynomial, Squares removed) {
  for (const Expr& generator : polynomial.generators()) {
    const auto family = family_of(generator);
    if (!family || generator.is(family->sine) != (removed == Squares::OfSines) ||
        polynomial.degree(generator) < 2)
      continue;
    const bool is_sine = removed == Squares::OfSines;
    const auto other = to_polynomial((is_sine ? family->cosine : family->sine)(generator.operand(0)));
    if (!other)
      continue;
    const Polynomial square = is_sine ? (other->pow(2) - 1) * family->sign : other->pow(2) * family->sign + 1;
    const std::vector<Polynomial> parts = polynomial.coefficients(generator);
    Polynomial even;
    Polynomial odd;
    for (std::size_t power = parts.size(); power-- > 0;) {
      Polynomial& half = power % 2 == 0 ? even : odd;
      half = half * square + parts[power];
    }
    polynomial = even + odd * Polynomial::generator(generator);
  }
  return polynomial;
}

/// The product of two sines or cosines of one family.
Expr product_as_sum(const Expr& a, const Expr& b, const Family& family) {
  if (a.is(family.cosine) && b.is(family.sine))
    return product_as_sum(b, a, family);
  const Expr plus = a.operand(0) + b.operand(0);
  const Expr minus = a.operand(0) - b.operand(0);
  if (a.is(family.cosine))
    return (family.cosine(plus) + family.cosine(minus)) / 2;
  if (b.is(family.cosine))
    return (family.sine(plus) + family.sine(minus)) / 2;
  return (family.cosine(plus) - family.cosine(minus)) * rational(family.sign, 2);
}

/// A sum whose terms have one sine or cosine of the family at most, times another.
Expr times_wave(const Expr& total, const Expr& wave, const Family& family) {
  std::vector<Expr> terms;
  for (const Expr& term : total.terms()) {
    const Operands factors = term.factors();
    const Expr* other = std::find_if(factors.begin(), factors.end(), [&](const Expr& factor) {
      return factor.is(family.sine) || factor.is(family.cosine);
    });
    if (other == factors.end()) {
      terms.push_back(term * wave);
      continue;
    }
    const Expr parts = sum({product_as_sum(*other, wave, family)});
    for (const Expr& part : parts.terms())
      terms.push_back(term / *other * part);
  }
  return sum(terms);
}

} // namespace

Expr in_sines_and_cosines(const Expr& formula) {
  return transform(formula, [](const Expr& node) {
    for (const Function* quotient :
         {&fn::tan, &fn::cot, &fn::sec, &fn::csc, &fn::tanh, &fn::coth, &fn::sech, &fn::csch})
      if (node.is(*quotient))
        return quotient->definition(application(node));
    return node;
  });
}

Expr expand_angles(const Expr& formula, Angles angles) {
  const ExprMap units = angle_units(formula, angles);
  if (units.size() == 0)
    return formula;
  return transform(formula, [&](const Expr& node) {
    const auto family = family_of(node);
    return family ? expand_angle(node, *family, units) : node;
  });
}

Fraction without_squares(const Fraction& fraction, Squares removed) {
  return {without_squares(fraction.numerator(), removed), without_squares(fraction.denominator(), removed)};
}

Expr combine_angles(const Polynomial& polynomial) {
  std::vector<Expr> terms;
  for (std::size_t index = 0; index < polynomial.term_count(); ++index) {
    Polynomial rest = polynomial.term(index);
    Expr waves = 1;
    for (const Expr& generator : rest.generators())
      if (const auto family = family_of(generator)) {
        for (std::int64_t left = rest.degree(generator); left > 0; --left)
          waves = times_wave(waves, generator, *family);
        rest = rest.leading_coefficient(generator);
      }
    const Expr scale = rest.formula();
    for (const Expr& wave : waves.terms())
      terms.push_back(scale * wave);
  }
  return sum(terms);
}

} // namespace flx
