// How closed forms are written.

#include "algebra/poly/forms.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/solve/algebraic.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/sum/methods.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/radicals.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/number/combinatorics.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::summing {
namespace {

using namespace solving;

constexpr int longest_unrolling = 200;

bool is_movable(const Expr& argument) {
  return argument.is_number() && !argument.is_integer() && argument.number().abs() < longest_unrolling;
}

/// Gauss's digamma theorem, for an argument between 0 and 1.
Expr digamma_of_fraction(const Rational& x) {
  const std::int64_t parts = *x.denominator().to_int();
  Expr value = fn::digamma(1) - split_logarithm(2 * parts) - pi() / 2 * fn::cot(x * pi());
  for (std::int64_t step = 1; 2 * step < parts; ++step)
    value += 2 * fn::cos(2 * step * x * pi()) * split_logarithm(fn::sin(Rational(step, parts) * pi()));
  return value;
}

/// By the recurrence and the reflection, with an argument up to 1/2.
Expr reduced_polygamma(std::int64_t order, const Rational& x) {
  const Rational sign = order % 2 == 0 ? 1 : -1;
  const Rational fraction = x - x.floor();
  Rational steps;
  for (Rational at = std::min(x, fraction); at < std::max(x, fraction); at += 1)
    steps += sign * factorial(order) * at.pow(-order - 1) * x.sign();
  if (order == 0 && fraction.denominator() <= 6 && fraction.denominator() != 5)
    return steps + digamma_of_fraction(fraction);
  if (fraction <= Rational(1, 2))
    return steps + fn::polygamma(order, fraction);
  const Expr t = fresh_symbol("t");
  const Expr reflection = substitute(diff(pi() * fn::cot(pi() * t), t, order), t, 1 - fraction);
  return steps + sign * (fn::polygamma(order, 1 - fraction) + reflection);
}

/// `gamma(x + steps)/gamma(x)`.
Expr rising(const Expr& x, std::int64_t steps) {
  std::vector<Expr> factors;
  for (std::int64_t step = std::min<std::int64_t>(steps, 0); step < std::max<std::int64_t>(steps, 0); ++step)
    factors.push_back(pow(x + step, steps > 0 ? 1 : -1));
  return product(factors);
}

/// Writes one of two gammas whose arguments add up to an integer by the other.
Expr with_reflected_gammas(const Expr& formula) {
  std::vector<Expr> gammas;
  for_each_node(formula, [&](const Expr& node) {
    if (node.is(fn::gamma))
      gammas.push_back(node);
  });
  for (const Expr& first : gammas)
    for (const Expr& second : gammas) {
      const Expr& x = first.operand(0);
      const auto total = (x + second.operand(0)).to_int();
      if (first == second || !total || std::abs(*total) > longest_unrolling)
        continue;
      const Expr reflected = pi() / (fn::sin(expand(pi() * x)) * first) * rising(1 - x, *total - 1);
      if (const Expr joined = substitute(formula, second, reflected);
          !any_node(joined, [&](const Expr& node) { return node == first; }))
        return with_reflected_gammas(joined);
    }
  return formula;
}

/// Factorials for gammas at integers and half-integers.
Expr in_factorials(const Expr& formula) {
  return transform(formula, [](const Expr& node) {
    if (!node.is(fn::gamma) || !node.has_symbols())
      return node;
    const Expr& x = node.operand(0);
    if (is_integer_valued(x))
      return fn::factorial(x - 1);
    const Expr n = x - rational(1, 2);
    return is_integer_valued(n) ? fn::factorial(2 * n) * sqrt(pi()) / (pow(4, n) * fn::factorial(n)) : node;
  });
}

/// `2*2^n*4^n` as `2^(3*n + 1)`.
Expr with_joined_powers(const Expr& formula) {
  return transform(formula, [](const Expr& node) {
    if (!node.is_product())
      return node;
    ExprMap exponents;
    std::vector<Expr> factors;
    for (const Expr& factor : node.operands()) {
      if (!factor.base().is_number() || !is_positive(factor.base()) || factor.exponent().is_number()) {
        factors.push_back(factor);
        continue;
      }
      for (const PrimePower& power : split_into_powers(factor.base().number())) {
        const Expr* known = exponents.find(power.base);
        exponents.set(power.base, power.exponent * factor.exponent() + (known != nullptr ? *known : 0));
      }
    }
    for (const PrimePower& power : split_into_powers(node.coefficient().abs()))
      if (const Expr* known = exponents.find(power.base)) {
        exponents.set(power.base, *known + power.exponent);
        factors.push_back(pow(power.base, -power.exponent));
      }
    for (const auto& [base, exponent] : exponents.entries())
      factors.push_back(pow(base, exponent));
    return product(factors);
  });
}

/// The formula with `image` applied to each side of its outer `if`s that has a value.
Expr map_cases(const Expr& formula, FunctionRef<Expr(const Expr&)> image) {
  if (formula.is(fn::undefined))
    return formula;
  if (!formula.is(fn::choose))
    return image(formula);
  return choose_lazily(
      formula.operand(0), [&] { return map_cases(formula.operand(1), image); },
      [&] { return map_cases(formula.operand(2), image); });
}

} // namespace

Expr with_special_values(const Expr& formula) {
  return with_reflected_gammas(transform(formula, [](const Expr& node) {
    if (node.is(fn::digamma) && is_movable(node.operand(0)))
      return reduced_polygamma(0, node.operand(0).number());
    if (node.is(fn::polygamma) && node.operand(0).to_int() && is_movable(node.operand(1)))
      return reduced_polygamma(*node.operand(0).to_int(), node.operand(1).number());
    if (!node.is(fn::gamma) || !is_movable(node.operand(0)))
      return node;
    const Rational whole = node.operand(0).number().floor();
    return fn::gamma(node.operand(0) - whole) * rising(node.operand(0) - whole, *whole.to_int());
  }));
}

Expr join_cases(const Function& repetition, const Expr& a, const Expr& b) {
  return map_cases(b, [&](const Expr& second) {
    return map_cases(a, [&](const Expr& first) {
      return neat(&repetition == &fn::summation ? first + second : first * second);
    });
  });
}

Expr neat(const Expr& formula) {
  constexpr std::uint64_t steps = 1'000'000;
  if (formula.is_number() || formula.is_infinite())
    return formula;
  std::vector<Expr> forms;
  const auto offer = [&](FunctionRef<Expr()> form) {
    if (const auto made =
            within_budget(steps, [&] { return if_defined([&] { return in_factorials(form()); }); }))
      forms.push_back(*made);
  };
  if (is_constant(formula)) {
    offer([&] { return expand(to_fraction(formula).rationalized().formula()); });
    offer([&] { return expand(formula); });
  } else {
    offer([&] { return factor(formula); });
    offer([&] { return factor(with_joined_gammas(formula)); });
    offer([&] { return expand(formula); });
    offer([&] {
      std::vector<Expr> terms;
      for (const Expr& term : formula.terms())
        terms.push_back(shortest({factor(term), term}));
      return sum(terms);
    });
  }
  offer([&] { return formula; });
  if (!forms.empty())
    offer([&] { return with_signs_flipped(shortest(forms)); });
  for (std::size_t index = forms.size(); index-- > 0;)
    offer([&] { return with_joined_powers(forms[index]); });
  return forms.empty() ? formula : shortest(forms);
}

} // namespace flx::summing
