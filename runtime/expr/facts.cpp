#include "runtime/expr/facts.hpp"

#include "runtime/expr/ball.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/node_table.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/steps.hpp"

#include <algorithm>

namespace flx {
namespace {

using namespace may_be;

unsigned sign_mask(int sign) {
  if (sign == 0)
    return zero;
  return sign > 0 ? positive : negative;
}

unsigned signs_between(const std::optional<Bound>& lower, const std::optional<Bound>& upper) {
  unsigned signs = real;
  if (lower && lower->value.sign() >= 0)
    signs &= lower->value.is_zero() && lower->included ? ~negative : positive;
  if (upper && upper->value.sign() <= 0)
    signs &= upper->value.is_zero() && upper->included ? ~positive : negative;
  return signs;
}

/// Bounds a sum term by term: by a symbol's range, by -1 and 1 for a sine, or else by the term's sign.
unsigned signs_of_real_sum(const Expr& formula) {
  std::optional<Bound> lower = Bound{0, true};
  std::optional<Bound> upper = lower;
  for (const Expr& term : formula.operands()) {
    Range range;
    Rational scale = term.coefficient();
    const Expr& last = term.factors().back();
    const bool scaled_atom = term.factors().size() == (scale.is_one() ? 1U : 2U);
    if (term.is_number()) {
      range.lower = range.upper = Bound{1, true};
    } else if (scaled_atom && last.is_symbol()) {
      range = last.symbol().range;
    } else if (scaled_atom && (last.base().is(fn::sin) || last.base().is(fn::cos)) &&
               last.exponent().is_integer() && is_positive(last.exponent()) &&
               is_real(last.base().operand(0))) {
      range = {.lower = Bound{is_nonnegative(last) ? 0 : -1, true}, .upper = Bound{1, true}};
    } else {
      scale = 1;
      if (is_nonnegative(term))
        range.lower = Bound{0, !is_nonzero(term)};
      if (is_nonpositive(term))
        range.upper = Bound{0, !is_nonzero(term)};
    }
    const auto shift = [&](std::optional<Bound>& total, const std::optional<Bound>& part) {
      total =
          total && part
              ? std::optional(Bound{total->value + scale * part->value, total->included && part->included})
              : std::nullopt;
    };
    shift(lower, scale.sign() > 0 ? range.lower : range.upper);
    shift(upper, scale.sign() > 0 ? range.upper : range.lower);
  }
  return signs_between(lower, upper);
}

unsigned signs_of_sum(const Expr& formula) {
  const Operands terms = formula.operands();
  const auto unreal = std::count_if(terms.begin(), terms.end(), [](const Expr& t) { return !is_real(t); });
  if (unreal == 0)
    return signs_of_real_sum(formula);
  return unreal == 1 && std::any_of(terms.begin(), terms.end(), is_imaginary) ? imaginary : anything;
}

unsigned multiply_signs(unsigned a, unsigned b) {
  const auto both = [&](unsigned left, unsigned right) { return (a & left) != 0 && (b & right) != 0; };
  unsigned signs = (a | b) & zero;
  if (both(positive, positive) || both(negative, negative))
    signs |= positive;
  if (both(positive, negative) || both(negative, positive))
    signs |= negative;
  if (both(imaginary, ~zero) || both(~zero, imaginary))
    signs |= imaginary;
  return both(imaginary, imaginary) ? signs | positive | negative : signs;
}

unsigned signs_of_power(const Expr& base, const Expr& exponent) {
  const unsigned of_base = possible_signs(base);
  const unsigned vanishes = is_nonpositive(exponent) ? 0 : of_base & zero;
  if (is_nonnegative(base) && is_real(exponent))
    return positive | vanishes;
  if (is_real(base) && is_integer_valued(exponent)) {
    if (!exponent.is_number())
      return positive | negative | vanishes;
    return (exponent.number().is_even() ? positive : of_base & ~zero) | vanishes;
  }
  // A principal root is never negative.
  const bool is_root = exponent.is_number() && exponent.number().abs() < 1;
  return (is_root ? positive | imaginary : anything & ~zero) | vanishes;
}

unsigned structural_signs(const Expr& formula) {
  switch (formula.kind()) {
  case ExprKind::Number:
    return sign_mask(formula.number().sign());
  case ExprKind::Constant:
    return formula.is(Constant::ImaginaryUnit) ? imaginary : positive;
  case ExprKind::Symbol: {
    const Range& range = formula.symbol().range;
    return range.complex ? anything : signs_between(range.lower, range.upper);
  }
  case ExprKind::Sum:
    return signs_of_sum(formula);
  case ExprKind::Product: {
    unsigned signs = positive;
    for (const Expr& factor : formula.operands())
      signs = multiply_signs(signs, possible_signs(factor));
    return signs;
  }
  case ExprKind::Power:
    return signs_of_power(formula.base(), formula.exponent());
  case ExprKind::Call:
    break;
  }
  const Function& function = formula.function();
  if (function.signs != nullptr)
    return function.signs(application(formula));
  // A real argument outside a built-in's domain is Undefined, never imaginary.
  const bool is_builtin = function.partial != nullptr && function.binding == Binding::None;
  return is_builtin && std::all_of(formula.operands().begin(), formula.operands().end(), is_real) ? real
                                                                                                  : anything;
}

unsigned signs_of_box(const Box& box) {
  if (!box.is_finite())
    return anything;
  if (!box.im.contains_zero())
    return imaginary;
  unsigned signs = box.is_real() ? 0 : imaginary;
  signs |= box.re.contains_zero() ? zero : 0;
  signs |= box.re.is_nonnegative() ? 0 : negative;
  return signs | (box.re.is_nonpositive() ? 0 : positive);
}

bool is_decided(unsigned signs) { return (signs & (signs - 1)) == 0; }

unsigned narrow_by_enclosure(const Expr& constant, unsigned signs, List<long> precisions) {
  for (const long bits : precisions) {
    if (is_decided(signs))
      break;
    const Precision precision(bits);
    signs &= signs_of_box(enclose(constant));
  }
  return signs;
}

/// Whether a constant is algebraic by its form, which is the hypothesis of Lindemann's theorem.
bool is_plainly_algebraic(const Expr& formula) {
  return !any_node(formula, [](const Expr& node) {
    return node.is_symbol() || node.is_call() || node.is(Constant::Pi) || node.is(Constant::Euler) ||
           (node.is_power() && !node.exponent().is_number());
  });
}

bool is_plainly_transcendental(const Expr& formula) {
  if (formula.is(Constant::Pi) || formula.is(Constant::Euler))
    return true;
  if (formula.is_exp())
    return (is_plainly_algebraic(formula.exponent()) && is_nonzero(formula.exponent())) ||
           multiple_of(formula.exponent(), pi()).has_value();
  if (formula.is_power())
    return formula.exponent().is_number() && is_plainly_transcendental(formula.base());
  if (formula.is_call()) {
    for (const Function* function : {&fn::ln, &fn::sin, &fn::cos, &fn::tan, &fn::arcsin, &fn::arccos,
                                     &fn::arctan, &fn::sinh, &fn::cosh, &fn::tanh})
      if (formula.is(*function))
        return is_plainly_algebraic(formula.operand(0)) && is_nonzero(formula.operand(0)) &&
               is_nonzero(formula);
    return false;
  }
  int transcendental = 0;
  for (const Expr& operand : formula.operands()) {
    if (is_plainly_transcendental(operand))
      ++transcendental;
    else if (!is_plainly_algebraic(operand) || !is_nonzero(operand))
      return false;
  }
  return transcendental == 1;
}

/// Unlike canonical radicals of primes are independent over the rationals (Besicovitch, 1940).
bool is_sum_of_radicals(const Expr& formula) {
  constexpr std::int64_t fully_factored = std::int64_t{4096} * 4096;
  const bool alone = formula.terms().size() - (formula.terms().front().is_number() ? 1 : 0) == 1;
  for (const Expr& term : formula.terms())
    for (const Expr& factor : term.factors()) {
      if (factor.is_number())
        continue;
      if (!factor.base().is_number() || !is_positive(factor.base()) || !factor.exponent().is_number())
        return false;
      const bool canonical = factor.base().is_integer() && factor.base().number() < fully_factored;
      if (!canonical && !(alone && term.factors().size() == (term.coefficient().is_one() ? 1U : 2U)))
        return false;
    }
  return true;
}

} // namespace

unsigned possible_signs(const Expr& formula) {
  const ExprNode& node = *formula.node();
  if (node.known_signs == 0) {
    spend();
    unsigned signs = structural_signs(formula);
    if (!is_decided(signs) && !formula.is_infinite() && is_constant(formula)) {
      constexpr std::uint64_t few_steps = 5000;
      const std::uint64_t start = steps_taken();
      signs = narrow_by_enclosure(formula, signs, {64, 512});
      if (steps_taken() - start > few_steps && !has_ball(formula))
        note_costly_signs();
    }
    node.known_signs = static_cast<unsigned char>(signs == 0 ? anything : signs);
  }
  return node.known_signs;
}

bool is_integer_valued(const Expr& formula) {
  const Operands operands = formula.operands();
  const auto all_integers = [&] { return std::all_of(operands.begin(), operands.end(), is_integer_valued); };
  spend();
  switch (formula.kind()) {
  case ExprKind::Number:
    return formula.is_integer();
  case ExprKind::Constant:
    return false;
  case ExprKind::Symbol:
    return formula.symbol().range.integer;
  case ExprKind::Sum:
    return all_integers();
  case ExprKind::Product:
    return spread_coefficient(formula).is_sum() ? is_integer_valued(spread_coefficient(formula))
                                                : all_integers();
  case ExprKind::Power:
    return all_integers() && (is_nonnegative(formula.exponent()) || formula.base() == -1);
  case ExprKind::Call:
    break;
  }
  if (formula.is(fn::floor) || formula.is(fn::ceil) || formula.is(fn::gcd) || formula.is(fn::factorial))
    return true;
  for (const Function* function : {&fn::abs, &fn::sign, &fn::modulo, &fn::min, &fn::max, &fn::binomial})
    if (formula.is(*function))
      return all_integers();
  return false;
}

std::optional<bool> decide_rational(const Expr& formula) {
  if (formula.is_number() || is_integer_valued(formula))
    return true;
  if (is_imaginary(formula) || formula.is_infinite())
    return false;
  if (formula.has_symbols())
    return std::nullopt;
  const Expr expanded = multiply_out(formula);
  if (expanded.is_number())
    return true;
  // A logarithm that is rational has been reduced to its value.
  const bool unreduced_logarithm =
      expanded.is(fn::log) && expanded.operand(0).is_number() && expanded.operand(1).is_number() &&
      expanded.operand(0).number().bits() < 24 && expanded.operand(1).number().bits() < 24;
  if (unreduced_logarithm || is_sum_of_radicals(expanded) || is_plainly_transcendental(expanded))
    return false;
  return std::nullopt;
}

std::optional<bool> decide_zero(const Expr& formula) {
  constexpr std::uint64_t rewriting_steps = 200'000;
  if (formula.is_zero() || is_nonzero(formula))
    return formula.is_zero();
  if (has_ball(formula) && is_constant(formula)) {
    const unsigned signs = narrow_by_enclosure(formula, possible_signs(formula), {Rounding::bits()});
    formula.node()->known_signs = static_cast<unsigned char>(signs);
    if (signs != zero && !is_nonzero(formula))
      throw Imprecise{};
    return signs == zero;
  }
  // A value at one point rules out most identities before any costly proof is tried.
  if (formula.has_symbols() && is_nonzero_somewhere(formula)) {
    const auto expanded =
        within_budget(rewriting_steps / 100, [&] { return std::optional(multiply_out(formula)); });
    return expanded && is_nonzero(*expanded) ? std::optional(false) : std::nullopt;
  }
  if (within_budget(rewriting_steps, [&] { return cancels_when_rewritten(formula); }))
    return true;
  if (const auto proved = zero_test_hook(formula))
    return proved;
  if (is_constant(formula)) {
    const unsigned signs = narrow_by_enclosure(formula, possible_signs(formula), {4096, 32768});
    note_costly_signs();
    formula.node()->known_signs = static_cast<unsigned char>(signs);
    if (is_nonzero(formula))
      return false;
  }
  return std::nullopt;
}

} // namespace flx
