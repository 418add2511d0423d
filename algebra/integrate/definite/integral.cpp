#include "algebra/integrate/definite/integral.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/simplify/simplify.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/radicals.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

namespace flx::definite {
namespace {

/// Brings the arguments of gamma functions together by the recurrence and, for numbers, the reflection.
Expr with_plain_gamma(const Expr& node) {
  constexpr std::int64_t longest_shift = 12;
  if (!node.is(fn::gamma))
    return node;
  const Expr argument = expand(node.operand(0));
  const Expr& first = argument.terms().front();
  const Rational whole = first.is_number() ? first.number().ceil() - 1 : 0;
  if (whole.abs() > longest_shift || (argument.has_symbols() && whole < 0))
    return fn::gamma(argument);
  const Expr base = argument - whole;
  Expr result = base.is_number() && base.number() > Rational(1, 2)
                    ? pi() / (fn::sin(pi() * base) * fn::gamma(1 - base))
                    : fn::gamma(base);
  for (Rational step = std::min<Rational>(whole, 0); step < std::max<Rational>(whole, 0); step += 1)
    result *= pow(base + step, whole.sign());
  return result;
}

/// `ln(12)` as `2*ln(2) + ln(3)`, so that logarithms of numbers cancel.
Expr with_prime_logarithms(const Expr& node) {
  if (!node.is(fn::ln) || !node.operand(0).is_number())
    return node;
  std::vector<Expr> terms;
  for (const PrimePower& power : split_into_powers(node.operand(0).number()))
    terms.push_back(power.exponent * fn::ln(power.base));
  return sum(terms);
}

/// Rewrites a formula without seeing `sin(43/12)` or `euler^1000` as a polynomial of high degree.
Expr with_high_multiples_whole(const Expr& formula, FunctionRef<Expr(const Expr&)> rewrite) {
  constexpr std::int64_t highest_multiple = 6;
  std::vector<Expr> parts;
  std::vector<Expr> names;
  for_each_node(formula, [&](const Expr& node) {
    if (node.has_symbols() || node.is(fn::ln) || node.is(fn::gamma) || (!node.is_call() && !node.is_exp()) ||
        node.operands().empty())
      return;
    const Rational multiple = node.operands().back().coefficient();
    if (multiple.numerator().abs() * multiple.denominator() > highest_multiple) {
      parts.push_back(node);
      names.push_back(fresh_symbol("c", {.complex = !is_real(node)}));
    }
  });
  return substitute(rewrite(substitute(formula, parts, names)), names, parts);
}

} // namespace

Expr Integral::call() const { return hold(fn::definite_integral, {integrand, x, from, to}); }

Integral Integral::of_call(const Expr& call) {
  return {call.operand(0), call.operand(1), call.operand(2), call.operand(3)};
}

Expr add_stretches(const Expr& first, const Expr& second) {
  if (!first.is_infinite() && !second.is_infinite())
    return first + second;
  for (const Expr& value : {first, second})
    if (value.is_infinite() && !is_real(value))
      throw NoValue{"The integral diverges in an imaginary direction."};
  if (first.is_infinite() && second.is_infinite() && is_negative(first * second))
    throw NoValue{"The integral diverges to both infinities."};
  return first.is_infinite() ? first : second;
}

bool has_finite_values(const Expr& formula) {
  return !formula.is_infinite() && (is_nonzero_somewhere(formula) || is_nonzero_somewhere(formula + 1));
}

Outcome plain_value(const Expr& formula, const Expr& x, const Expr& point) {
  if (point.is_infinite())
    return std::nullopt;
  try {
    const Expr value = substitute(formula, x, point);
    const bool is_open =
        any_node(value, [](const Expr& node) { return node.is_power() && node.base().is_zero(); });
    return !is_open && has_finite_values(value) ? Outcome(value) : std::nullopt;
  } catch (const MathError&) {
    return std::nullopt;
  }
}

Expr tidy(const Expr& value) {
  constexpr std::uint64_t steps = 300'000;
  if (value.is_number() || value.is_infinite())
    return value;
  Expr best = value;
  const auto consider = [&](FunctionRef<Expr()> form) {
    try {
      const Outcome found = within_budget(steps, [&] { return Outcome(form()); });
      if (found && complexity(*found) < complexity(best))
        best = *found;
    } catch (const MathError&) {
      // The other forms remain.
    }
  };
  consider([&] { return expand(value); });
  consider([&] { return expand(transform(best, with_prime_logarithms)); });
  consider([&] { return with_high_multiples_whole(transform(best, with_plain_gamma), factor); });
  consider([&] { return with_high_multiples_whole(best, simplify); });
  return best;
}

} // namespace flx::definite
