#include "algebra/integrate/radical/radical_sum.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/poly/convert.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

using Terms = std::vector<RadicalTerm>;

struct NotRadical {};

void add_terms(Terms& total, const Terms& more) {
  for (const RadicalTerm& term : more) {
    const auto like = std::find_if(total.begin(), total.end(),
                                   [&](const RadicalTerm& other) { return other.radicals == term.radicals; });
    if (like == total.end())
      total.push_back(term);
    else
      like->rational += term.rational;
  }
  std::erase_if(total, [](const RadicalTerm& term) { return term.rational.is_zero(); });
}

bool is_square_root(const Expr& factor) {
  const auto root = as_root(factor);
  return root ? root->index == 2 : factor.exponent() == rational(1, 2);
}

class Reader {
public:
  explicit Reader(const Expr& x) : x_(x) {}

  Terms read(const Expr& formula) const {
    spend(4);
    if (is_rational_in(formula, x_))
      return {{to_fraction(formula), 1}};
    if (!formula.is_sum() && !formula.is_product())
      return read_power(formula.base(), formula.exponent());
    Terms total = read(formula.operand(0));
    for (const Expr& operand : formula.operands().drop(1))
      if (formula.is_sum())
        add_terms(total, read(operand));
      else
        total = multiply(total, read(operand));
    return total;
  }

  Fraction rational_value(const Expr& formula) const {
    const RadicalTerm term = only_term(formula);
    if (!term.radicals.is_one())
      throw NotRadical();
    return term.rational;
  }

  Fraction logarithmic_derivative(const Expr& formula) const {
    if (!depends_on(formula, x_))
      return 0;
    if (formula.is_product()) {
      Fraction total;
      for (const Expr& factor : formula.operands())
        total += logarithmic_derivative(factor);
      return total;
    }
    if (depends_on(formula.exponent(), x_))
      return rational_value(diff(formula, x_) / formula);
    if (formula.is_power())
      return to_fraction(formula.exponent()) * logarithmic_derivative(formula.base());
    if (const auto root = as_root(formula))
      return logarithmic_derivative(root->radicand) / root->index;
    const RadicalTerm term = only_term(formula);
    return term.rational.derivative(x_) / term.rational + logarithmic_derivative(term.radicals);
  }

private:
  RadicalTerm only_term(const Expr& formula) const {
    const Terms terms = read(formula);
    if (terms.size() > 1)
      throw NotRadical();
    return terms.empty() ? RadicalTerm{0, 1} : terms.front();
  }

  Terms read_power(const Expr& base, const Expr& exponent) const {
    if (depends_on(exponent, x_)) {
      if (depends_on(base, x_))
        throw NotRadical();
      rational_value(diff(exponent, x_));
      return {{1, pow(base, exponent)}};
    }
    const auto root = as_root(base);
    if (exponent.is_integer() && !root) {
      if (!base.is_sum())
        throw NotRadical();
      return power(read(base), exponent.number());
    }
    const Expr& radicand = root ? root->radicand : base;
    const Rational index = root ? root->index : 1;
    const Expr& number = exponent.terms().front();
    const Rational whole = number.is_number() ? (number.number() / index).floor() : 0;
    const Terms outside = power({only_term(radicand)}, whole);
    const Terms inside{{1, pow(base, exponent - whole * index)}};
    return whole.is_zero() ? inside : multiply(outside, inside);
  }

  Terms multiply(const Terms& left, const Terms& right) const {
    Terms total;
    for (const RadicalTerm& first : left)
      for (const RadicalTerm& second : right) {
        const Expr both = first.radicals * second.radicals;
        const bool merged =
            !first.radicals.is_one() && !second.radicals.is_one() &&
            both.factors().size() != first.radicals.factors().size() + second.radicals.factors().size();
        Terms terms = merged ? read(both) : Terms{{1, both}};
        for (RadicalTerm& term : terms)
          term.rational *= first.rational * second.rational;
        add_terms(total, terms);
      }
    return total;
  }

  Terms power(const Terms& base, const Rational& exponent) const {
    if (exponent.sign() < 0)
      return power(invert(base), -exponent);
    if (exponent.is_zero())
      return {{1, 1}};
    const Terms half = power(base, (exponent / 2).floor());
    return exponent.is_even() ? multiply(half, half) : multiply(multiply(half, half), base);
  }

  Terms invert(const Terms& terms) const {
    if (terms.size() == 1)
      return multiply({{1 / terms[0].rational, 1}}, read(1 / terms[0].radicals));
    if (const auto inverse = terms.size() == 2 ? invert_binomial(terms) : std::nullopt)
      return *inverse;
    const auto root = first_square_root(terms);
    Terms conjugate = terms;
    for (RadicalTerm& term : conjugate)
      if (const Operands factors = term.radicals.factors();
          std::count(factors.begin(), factors.end(), root) > 0)
        term.rational = -term.rational;
    return multiply(conjugate, invert(multiply(terms, conjugate)));
  }

  /// `1/(1 - t)` is `(1 + t + ... + t^(n - 1))/(1 - t^n)`, which helps if `t^n` is rational.
  std::optional<Terms> invert_binomial(const Terms& terms) const {
    constexpr int highest_index = 6;
    const Terms first = invert({terms[0]});
    const Terms ratio = multiply(first, {{-terms[1].rational, terms[1].radicals}});
    Terms series{{1, 1}};
    Terms last = ratio;
    for (int index = 1; index <= highest_index && last.size() == 1; ++index) {
      if (last[0].radicals.is_one())
        return multiply(multiply(first, series), {{1 / (1 - last[0].rational), 1}});
      add_terms(series, last);
      last = multiply(last, ratio);
    }
    return std::nullopt;
  }

  /// Conjugates clear square roots of rational functions only.
  Expr first_square_root(const Terms& terms) const {
    std::optional<Expr> first;
    for (const RadicalTerm& term : terms)
      for (const Expr& factor : term.radicals.factors()) {
        if (factor.is_one())
          continue;
        if (!is_square_root(factor))
          throw NotRadical();
        rational_value(pow(factor, 2));
        first = first.value_or(factor);
      }
    if (!first)
      throw NotRadical();
    return *first;
  }

  const Expr& x_;
};

template <class Work> auto if_radical(const Work& work) -> std::optional<decltype(work())> {
  try {
    return work();
  } catch (const NotRadical&) {
    return std::nullopt;
  }
}

/// The exponent of the base in a function with this fraction in its logarithmic derivative.
std::optional<Rational> exponent_at(const PartialFraction& part) {
  const Univariate slope = part.base.derivative();
  const Fraction ratio = part.numerator.leading() / slope.leading();
  return part.exponent == 1 && part.numerator == slope * ratio ? ratio.to_number() : std::nullopt;
}

} // namespace

std::optional<Terms> as_radical_sum(const Expr& formula, const Expr& x) {
  return if_radical([&] { return Reader(x).read(formula); });
}

std::optional<Fraction> as_rational(const Expr& formula, const Expr& x) {
  return if_radical([&] { return Reader(x).rational_value(formula); });
}

std::optional<Radical> normalize_radicals(const Expr& radicals, const Expr& x) {
  auto growth = if_radical([&] { return Reader(x).logarithmic_derivative(radicals); });
  if (!growth)
    return std::nullopt;
  Radical result{1, radicals, {}};
  const auto take_out = [&](const Fraction& base, const Rational& count) {
    result.rational *= base.pow(count.to_int().value_or(0));
    *growth -= base.derivative(x) / base * count;
  };
  const PartialFractions parts = apart(*growth, x);
  for (const PartialFraction& part : parts.fractions)
    if (const auto exponent = exponent_at(part))
      take_out(part.base.in(x), exponent->floor());
  if (!growth->is_zero() && growth->degree(x) < 0) {
    const Univariate bottom(growth->denominator(), x);
    const auto at_infinity =
        (Univariate(growth->numerator(), x)[bottom.degree() - 1] / bottom.leading()).to_number();
    if (at_infinity && at_infinity->is_integer() && at_infinity->sign() <= 0)
      take_out(growth->denominator().primitive_part(x), *at_infinity - 1);
  }
  const Univariate top(growth->numerator(), x);
  const Univariate bottom(growth->denominator(), x);
  const Univariate denominator((bottom / gcd(top, bottom)).in(x).numerator().primitive_part(x), x);
  result.growth = {top * denominator / bottom, denominator};
  result.y = factored(1 / result.rational, x, radicals);
  return result;
}

std::optional<Curve> curve_of(const Radical& radical, const Expr& x) {
  const PartialFractions parts = apart(radical.growth.numerator.in(x) / radical.growth.denominator.in(x), x);
  Rational index = 1;
  for (const PartialFraction& part : parts.fractions) {
    const auto exponent = exponent_at(part);
    if (!exponent)
      return std::nullopt;
    index = lcm(index, exponent->denominator());
  }
  constexpr int highest_index = 64;
  if (!parts.polynomial.is_zero() || index > highest_index)
    return std::nullopt;
  const auto power = as_rational(pow(radical.y, index), x);
  return power ? std::optional(Curve{radical.y, *index.to_int(), as_polynomial(*power, x).in(x)})
               : std::nullopt;
}

} // namespace flx::integration
