#include "algebra/integrate/definite/signs.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::definite {
namespace {

std::optional<int> plain_sign(const Expr& quantity) {
  if (is_positive(quantity) || is_negative(quantity))
    return is_positive(quantity) ? 1 : -1;
  return is_constant(quantity) ? verify::sign_of(quantity) : std::nullopt;
}

int sign_of_power(const Expr& power) {
  const int of_base = sign_of(power.base());
  if (of_base > 0 && is_real_quantity(power.exponent()))
    return 1;
  if (of_base < 0 && power.exponent().is_integer())
    return power.exponent().number().is_even() ? 1 : -1;
  throw Undecided{power};
}

int sign_of_sum(const Expr& quantity) {
  if (const auto sign = plain_sign(multiply_out(quantity)))
    return *sign;
  const Expr factored = factor(quantity);
  if (!factored.without_coefficient().is_sum())
    return sign_of(factored);
  if (decide_zero(quantity).value_or(false))
    return 0;
  // Where two terms have opposite signs, as in `p - sqrt(p^2 + 1)`, their squares decide.
  if (is_real_quantity(quantity))
    for (const Expr& term : quantity.operands()) {
      const bool has_root = any_node(term, [](const Expr& node) {
        return node.exponent().is_number() && node.exponent().number().denominator() == 2 &&
               node.has_symbols();
      });
      const Expr rest = quantity - term;
      const Expr squares = multiply_out(term * term - rest * rest);
      if (has_root && tree_size(squares) <= 2 * tree_size(quantity) &&
          !any_node(squares, [](const Expr& node) {
            return node.is_power() && !node.exponent().is_integer() && node.has_symbols();
          })) {
        const int own = sign_of(term);
        return own == sign_of(rest) ? own : own * sign_of(squares);
      }
    }
  throw Undecided{quantity};
}

} // namespace

int sign_of(const Expr& quantity) {
  if (const auto sign = plain_sign(quantity))
    return *sign;
  if (is_constant(quantity))
    throw Undecided{quantity};
  if (quantity.is_sum())
    return sign_of_sum(quantity);
  if (quantity.is_power())
    return sign_of_power(quantity);
  if (quantity.is_product()) {
    int sign = 1;
    for (const Expr& factor : quantity.operands())
      sign *= sign_of(factor);
    return sign;
  }
  if (quantity.is(fn::ln) && sign_of(quantity.operand(0)) > 0)
    return sign_of(quantity.operand(0) - 1);
  if (quantity.is(fn::abs))
    return std::abs(sign_of(quantity.operand(0)));
  if (quantity.is(fn::arctan) || quantity.is(fn::sinh) || quantity.is(fn::tanh) || quantity.is(fn::sign))
    return sign_of(quantity.operand(0));
  throw Undecided{quantity};
}

int compare(const Expr& a, const Expr& b) {
  if (a == b)
    return 0;
  if (a.is_infinite() || b.is_infinite())
    return a.is_infinite() ? sign_of(a) : -sign_of(b);
  return sign_of(a - b);
}

std::optional<int> known_order(const Expr& a, const Expr& b) {
  try {
    return compare(a, b);
  } catch (const Undecided&) {
    return std::nullopt;
  }
}

bool is_real_quantity(const Expr& quantity) {
  if (is_real(quantity) || is_constant(quantity) || is_imaginary(quantity))
    return is_real(quantity);
  if (quantity.is_symbol())
    return false;
  for (const Expr& operand : quantity.operands())
    if (!is_real_quantity(operand))
      return false;
  return !quantity.is_power() || quantity.exponent().is_integer() || sign_of(quantity.base()) >= 0;
}

Expr point_between(const Expr& lower, const Expr& upper) {
  if (is_constant(lower) && is_constant(upper))
    if (const auto point = verify::rational_between(lower, upper))
      return *point;
  if (lower.is_infinite())
    return upper.is_zero() || !is_negative(upper) ? upper - 1 : 2 * upper;
  if (upper.is_infinite())
    return is_positive(lower) ? 2 * lower : lower + 1;
  return multiply_out((lower + upper) / 2);
}

} // namespace flx::definite
