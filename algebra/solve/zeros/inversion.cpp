// Undoing one function.

#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/algebraic.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/zeros/methods.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx::solving {
namespace {

/// The values that the varying operand must take, each repeating with the period if there is one.
struct Preimage {
  std::vector<Candidate> values;
  Expr period = 0;
};

Preimage when(const Expr& guard, FunctionRef<std::vector<Expr>()> values, const Expr& period = 0) {
  Preimage preimage{{}, period};
  if (!guard.is(Constant::False))
    for (const Expr& value : values())
      preimage.values.push_back({value, guard});
  return preimage;
}

Expr between(const Function& order, const Expr& lower, const Expr& value, const Expr& upper) {
  return all_of({order(lower, value), order(value, upper)});
}

/// The angle as a multiple of pi, if it is one: both have the same algebraic `value` under `forward`.
Expr named_angle(const Expr& angle, const Function& forward, const Expr& value) {
  if (value.is_number() || !is_in_radicals(value))
    return angle;
  const Precision precision(256);
  const Box bounds = verify::evaluate(angle);
  for (const Expr& guess : bounds.is_finite() ? constants_within(bounds.re) : std::vector<Expr>())
    if ((guess / pi()).is_number() && has_zero_digits(forward(guess) - value))
      return guess;
  return angle;
}

Preimage of_wave(bool is_sine, const Expr& value, bool complex) {
  const Expr turn = 2 * pi();
  const Expr guard = between(fn::less_equal, -1, is_imaginary(value) ? 0 : value, 1);
  const auto both = [&](const Expr& angle) {
    return is_sine ? std::vector{angle, pi() - angle} : std::vector{-angle, angle};
  };
  if (complex && guard.is(Constant::False)) {
    const Expr crest = is_sine ? fn::sign(value) * pi() / 2 : fn::arccos(fn::sign(value));
    const Expr height = imaginary_unit() * fn::arccosh(fn::abs(value));
    return when(
        truth(true),
        [&] {
          return std::vector{crest - height, crest + height};
        },
        turn);
  }
  if (value.is_zero())
    return {{{is_sine ? 0 : pi() / 2}}, pi()};
  if (value == 1 || value == -1)
    return {{{is_sine ? fn::arcsin(value) : fn::arccos(value)}}, turn};
  return when(
      complex ? truth(true) : guard,
      [&] {
        return both(
            named_angle((is_sine ? fn::arcsin : fn::arccos)(value), is_sine ? fn::sin : fn::cos, value));
      },
      turn);
}

Expr complex_logarithm(const Expr& value) {
  return is_negative(value) ? fn::ln(-value) + imaginary_unit() * pi() : fn::ln(value);
}

/// Of a real power whose exponent may turn out whole, and then has values below 0 too.
Preimage of_any_power(const Expr& exponent, const Expr& value) {
  Preimage preimage;
  const auto add = [&](const Expr& guard, FunctionRef<Expr()> base) {
    if (!guard.is(Constant::False))
      preimage.values.push_back({base(), guard});
  };
  const auto size = [&] { return pow(fn::abs(value), 1 / exponent); };
  add(any_of({all_of({fn::less(0, value), fn::in_integers(exponent / 2)}),
              all_of({fn::less(value, 0), fn::in_integers((exponent + 1) / 2)})}),
      [&] { return -size(); });
  add(all_of({fn::equal(value, 0), fn::less(0, exponent)}), [] { return Expr(0); });
  add(fn::less(0, value), size);
  return preimage;
}

std::optional<Preimage> of_power(const Expr& power, const Expr& value, const Search& search) {
  const Expr& base = power.base();
  const Expr& exponent = power.exponent();
  if (!depends_on(base, search.x)) {
    if (is_nonpositive(base) || is_imaginary(base))
      return std::nullopt;
    assume_positive_base(base, search);
    assume_nonzero(base - 1);
    if (search.complex)
      return when(
          fn::not_equal(value, 0), [&] { return std::vector{complex_logarithm(value) / fn::ln(base)}; },
          2 * pi() * imaginary_unit() / fn::ln(base));
    return when(fn::less(0, value), [&] { return std::vector{fn::ln(value) / fn::ln(base)}; });
  }
  if (depends_on(exponent, search.x) || (search.complex && !exponent.is_integer()))
    return std::nullopt;
  if (value.is_zero())
    return is_negative(exponent) ? Preimage() : Preimage{{{0}}};
  if (is_negative(exponent))
    assume_nonzero(value);
  if (const auto degree = exponent.to_int())
    return Preimage{roots_of_degree(std::abs(*degree), *degree < 0 ? 1 / value : value, search.complex)};
  if (Assumptions::are_collected() && !is_constant(exponent)) {
    assume_nonzero(exponent);
    return of_any_power(exponent, value);
  }
  if (is_integer_valued(exponent))
    return std::nullopt;
  return when(fn::less_equal(0, value), [&] { return std::vector{pow(value, 1 / exponent)}; });
}

/// A one-to-one function, its inverse and its values.
struct Bijection {
  const Function* function;
  const Function* inverse;
  Expr (*takes)(const Expr& value);
};

Expr anything(const Expr& /*value*/) { return truth(true); }

const Bijection bijections[] = {
    {&fn::arcsin, &fn::sin, [](const Expr& y) { return between(fn::less_equal, -pi() / 2, y, pi() / 2); }},
    {&fn::arccos, &fn::cos, [](const Expr& y) { return between(fn::less_equal, 0, y, pi()); }},
    {&fn::arctan, &fn::tan, [](const Expr& y) { return between(fn::less, -pi() / 2, y, pi() / 2); }},
    {&fn::arccot, &fn::cot, [](const Expr& y) { return between(fn::less, 0, y, pi()); }},
    {&fn::sinh, &fn::arcsinh, anything},
    {&fn::tanh, &fn::arctanh, [](const Expr& y) { return between(fn::less, -1, y, 1); }},
    {&fn::arcsinh, &fn::sinh, anything},
    {&fn::arccosh, &fn::cosh, [](const Expr& y) { return fn::less_equal(0, y); }},
    {&fn::arctanh, &fn::tanh, anything},
};

std::optional<Preimage> of_real_call(const Expr& call, const Expr& value) {
  for (const Bijection& entry : bijections)
    if (call.is(*entry.function))
      return when(entry.takes(value), [&] { return std::vector{(*entry.inverse)(value)}; });
  if (call.is(fn::cosh))
    return when(fn::less_equal(1, value), [&] {
      return std::vector{-fn::arccosh(value), fn::arccosh(value)};
    });
  if (call.is(fn::abs) && is_real(call.operand(0)))
    return when(fn::less_equal(0, value), [&] { return std::vector{-value, value}; });
  if (call.is(fn::root) && call.operand(0).is_integer())
    return Preimage{{{pow(value, call.operand(0))}}};
  if (value.is_zero() && (call.is(fn::erf) || call.is(fn::erfi) || call.is(fn::Si)))
    return Preimage{{{0}}};
  return std::nullopt;
}

std::optional<Preimage> of_call(const Expr& call, const Expr& value, const Search& search) {
  if (call.is(fn::sin) || call.is(fn::cos)) {
    // There the two families are one.
    if (!search.is_bounded())
      assume_nonzero(value * (value - 1) * (value + 1));
    return of_wave(call.is(fn::sin), value, search.complex);
  }
  if (call.is(fn::sec) || call.is(fn::csc)) {
    assume_nonzero(value);
    return value.is_zero() ? Preimage() : of_wave(call.is(fn::csc), 1 / value, search.complex);
  }
  if (call.is(fn::tan) || call.is(fn::cot)) {
    const auto angle = [&] { return named_angle(fn::arctan(value), fn::tan, value); };
    return when(
        fn::not_equal(value * value, -1),
        [&] { return std::vector{call.is(fn::tan) ? angle() : pi() / 2 - angle()}; }, pi());
  }
  if (call.is(fn::ln))
    return Preimage{{{exp(value), truth(true), !search.complex}}};
  if (call.is(fn::log) && !depends_on(call.operand(0), search.x))
    return Preimage{{{pow(call.operand(0), value), truth(true), !search.complex}}};
  return search.complex ? std::nullopt : of_real_call(call, value);
}

verify::Ends values_on_window(const Expr& formula, const Search& search) {
  return search.complex ? verify::Ends() : verify::range_over(formula, search.x, search.window);
}

/// `value + k*period`, listed if the operand meets few of them on the window.
std::vector<Expr> repeats(const Expr& value, const Expr& period, const Expr& operand, const Search& search) {
  if (period.is_zero())
    return {value};
  const verify::Ends turns = values_on_window((operand - value) / period, search);
  Range indices{.integer = true};
  // Rounding must not lose a zero at the very end of the window.
  const Rational slack = Rational(2).pow(-64);
  if (turns.lower)
    indices.lower = Bound{(*turns.lower - slack).ceil(), true};
  if (turns.upper)
    indices.upper = Bound{(*turns.upper + slack).floor(), true};
  if (!turns.lower || !turns.upper || *turns.upper - *turns.lower > longest_listing)
    return {value + fresh_symbol("k", indices) * period};
  std::vector<Expr> values;
  for (Rational index = indices.lower->value; index <= indices.upper->value; index += 1)
    values.push_back(value + index * period);
  return values;
}

/// A root takes a value between its bounds where that value satisfies its equation.
Zeros invert_root(const Expr& root, const Candidate& target, const Search& search) {
  if (search.complex || !is_real(target.value) || depends_on(root.operand(2), search.x) ||
      depends_on(root.operand(3), search.x))
    return Zeros::unknown();
  const Expr guard =
      all_of({target.guard, between(fn::less_equal, root.operand(2), target.value, root.operand(3))});
  const auto equation =
      guard.is(Constant::False) ? std::nullopt : value_at(root.operand(0), root.operand(1), target.value);
  Zeros zeros = equation ? zeros_of(*equation, search) : Zeros();
  for (Candidate& candidate : zeros.candidates)
    candidate.guard = all_of({guard, candidate.guard});
  return target.certain ? zeros : zeros.doubted();
}

} // namespace

void assume_positive_base(const Expr& base, const Search& search) {
  assume_nonzero(base);
  if (!search.complex && is_real(base))
    assume_not(fn::less(base, 0));
}

Zeros invert(const Expr& inner, const Candidate& target, const Search& search) {
  if (inner.is(fn::root_of))
    return invert_root(inner, target, search);
  if (!search.complex && is_imaginary(target.value))
    return any_node(inner, is_imaginary) ? Zeros::unknown() : Zeros();
  const auto preimage =
      inner.is_power() ? of_power(inner, target.value, search) : of_call(inner, target.value, search);
  if (!preimage)
    return Zeros::unknown();
  const Operands operands = inner.operands();
  const Expr& operand = *std::find_if(operands.begin(), operands.end(),
                                      [&](const Expr& part) { return depends_on(part, search.x); });
  Zeros zeros;
  for (const Candidate& step : preimage->values)
    for (const Expr& value : repeats(step.value, preimage->period, operand, search)) {
      Zeros found = zeros_of(operand - value, search);
      for (Candidate& candidate : found.candidates) {
        candidate.guard = all_of({target.guard, step.guard, candidate.guard});
        candidate.certain = candidate.certain && step.certain && target.certain;
      }
      zeros.join(found);
      if (!zeros.complete)
        return zeros;
    }
  return zeros;
}

Zeros zeros_of_composition(const Expr& outer, const Expr& u, const Expr& inner, const Search& search) {
  const Zeros values =
      zeros_of(outer, {u, values_on_window(inner, search), search.complex, false, search.depth});
  if (!values.complete || !values.isolated)
    return Zeros::unknown();
  Zeros zeros;
  for (Candidate value : values.candidates) {
    value.value = tidy(value.value);
    if (zeros.complete)
      zeros.join(invert(inner, value, search));
  }
  return zeros;
}

} // namespace flx::solving
