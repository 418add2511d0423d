#include "runtime/expr/rewrite.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/reduce.hpp"
#include "runtime/expr/reduce_constants.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

bool has_sum_factor(const Expr& term) {
  return std::any_of(term.factors().begin(), term.factors().end(), [](const Expr& factor) {
    return factor.base().is_sum() && factor.exponent().is_number() && factor.exponent().number() >= 1;
  });
}

Expr distribute(const Expr& a, const Expr& b) {
  std::vector<Expr> terms;
  for (const Expr& left : a.terms())
    for (const Expr& right : b.terms()) {
      spend();
      // Two radicals of one sum may join to give the sum itself.
      const Expr term = left * right;
      terms.push_back(has_sum_factor(term) ? multiply_out(term) : term);
    }
  return sum(terms);
}

Expr multiply_out_term(const Expr& term) {
  std::vector<Expr> plain;
  Expr result = 1;
  for (const Expr& factor : term.factors()) {
    if (!has_sum_factor(factor)) {
      plain.push_back(factor);
      continue;
    }
    const Expr base = multiply_out(factor.base());
    const Rational whole = factor.exponent().number().floor();
    for (Rational done = 0; done < whole; done += 1)
      result = distribute(result, base);
    if (!factor.exponent().is_integer())
      plain.push_back(pow(factor.base(), factor.exponent() - whole));
  }
  return distribute(result, product(plain));
}

/// The sum times the divisors of its terms, which is 0 just when the sum is.
Expr clear_denominators(const Expr& formula) {
  ExprMap divisors;
  for (const Expr& term : formula.terms())
    for (const Expr& factor : term.factors())
      if (factor.exponent().is_number() && factor.exponent().number().sign() < 0) {
        const Expr* known = divisors.find(factor.base());
        const Rational needed = (-factor.exponent().number()).ceil();
        if (known == nullptr || known->number() < needed)
          divisors.set(factor.base(), needed);
      }
  std::vector<Expr> factors{1};
  for (const auto& [base, exponent] : divisors.entries())
    factors.push_back(pow(base, exponent));
  std::vector<Expr> terms;
  for (const Expr& term : formula.terms()) {
    factors.front() = term;
    terms.push_back(product(factors));
  }
  return sum(terms);
}

/// One form for what has several: circular functions and powers of numbers as exponentials, logarithms of
/// numbers by their primes.
Expr as_exponential(const Expr& node) {
  const Expr i = imaginary_unit();
  if (node.is(fn::sin) || node.is(fn::cos)) {
    const Expr angle = multiply_out(i * node.operand(0));
    return node.is(fn::sin) ? (exp(angle) - exp(-angle)) / (2 * i) : (exp(angle) + exp(-angle)) / 2;
  }
  if (node.is(fn::ln) && node.operand(0).is_number())
    return logarithm_by_primes(node);
  if (node.is_power() && !node.exponent().is_number() && is_positive(node.base()))
    return exp(multiply_out(node.exponent() * as_exponential(fn::ln(node.base()))));
  return node.is_call() && node.function().binding == Binding::None ? map_operands(node, multiply_out) : node;
}

bool cancels_as_fraction(Expr formula) {
  constexpr int rounds = 6;
  for (int round = 0; round < rounds && !formula.is_zero(); ++round) {
    const Expr next = multiply_out(clear_denominators(formula));
    if (next == formula)
      break;
    formula = next;
  }
  return formula.is_zero();
}

ComplexParts multiply_parts(const ComplexParts& a, const ComplexParts& b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

std::optional<ComplexParts> parts_of_power(const Expr& base, const Expr& exponent) {
  constexpr std::int64_t highest_expanded = 16;
  const auto inner = complex_parts(base);
  const auto outer = complex_parts(exponent);
  if (!inner || !outer)
    return std::nullopt;
  const Expr norm = inner->re * inner->re + inner->im * inner->im;
  if (const auto count = exponent.to_int(); count && std::abs(*count) <= highest_expanded) {
    const ComplexParts factor = *count > 0 ? *inner : ComplexParts{inner->re / norm, -inner->im / norm};
    ComplexParts result{1, 0};
    for (std::int64_t done = 0; done < std::abs(*count); ++done)
      result = multiply_parts(result, factor);
    return result;
  }
  if (!is_nonzero(base))
    return std::nullopt;
  const Expr angle = fn::arctan2(inner->im, inner->re);
  const Expr length = pow(sqrt(norm), outer->re) * exp(-outer->im * angle);
  const Expr turn = outer->re * angle + outer->im * fn::ln(sqrt(norm));
  return ComplexParts{length * fn::cos(turn), length * fn::sin(turn)};
}

std::optional<ComplexParts> parts_of_call(const Expr& call) {
  if (call.function().definition != nullptr && !call.is(fn::min) && !call.is(fn::max))
    return complex_parts(call.function().definition(application(call)));
  const auto argument = call.operands().size() == 1 ? complex_parts(call.operand(0)) : std::nullopt;
  if (!argument)
    return std::nullopt;
  const auto& [x, y] = *argument;
  if (call.is(fn::conjugate))
    return ComplexParts{x, -y};
  if (call.is(fn::sin))
    return ComplexParts{fn::sin(x) * fn::cosh(y), fn::cos(x) * fn::sinh(y)};
  if (call.is(fn::cos))
    return ComplexParts{fn::cos(x) * fn::cosh(y), -fn::sin(x) * fn::sinh(y)};
  if (call.is(fn::ln))
    return ComplexParts{fn::ln(sqrt(x * x + y * y)), fn::arctan2(y, x)};
  return std::nullopt;
}

} // namespace

Expr multiply_out(const Expr& formula) {
  if (std::none_of(formula.terms().begin(), formula.terms().end(), has_sum_factor))
    return formula;
  std::vector<Expr> terms;
  for (const Expr& term : formula.terms())
    terms.push_back(multiply_out_term(term));
  return sum(terms);
}

Expr in_basic_functions(const Expr& formula) {
  return transform(formula, [](const Expr& node) {
    const bool defined = node.is_call() && node.function().definition != nullptr;
    return defined ? in_basic_functions(node.function().definition(application(node))) : node;
  });
}

bool cancels_when_rewritten(const Expr& formula) {
  try {
    return cancels_as_fraction(formula) || reduce(formula).is_zero() ||
           cancels_as_fraction(transform(in_basic_functions(formula), as_exponential));
  } catch (const MathError&) {
    return false;
  }
}

std::optional<ComplexParts> complex_parts(const Expr& formula) {
  spend();
  if (is_real(formula))
    return ComplexParts{formula, 0};
  if (formula.is(Constant::ImaginaryUnit))
    return ComplexParts{0, 1};
  if (formula.is_symbol())
    return ComplexParts{hold(fn::re, {formula}), hold(fn::im, {formula})};
  if (formula.is_power())
    return parts_of_power(formula.base(), formula.exponent());
  if (formula.is_call())
    return parts_of_call(formula);
  ComplexParts result{formula.is_product() ? 1 : 0, 0};
  for (const Expr& operand : formula.operands()) {
    const auto parts = complex_parts(operand);
    if (!parts)
      return std::nullopt;
    result = formula.is_product() ? multiply_parts(result, *parts)
                                  : ComplexParts{result.re + parts->re, result.im + parts->im};
  }
  return result;
}

} // namespace flx
