#include "runtime/expr/functions/definite.hpp"

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions/rules.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

namespace flx {
namespace fn {
namespace {

/// An antiderivative of a power of `x`, or of a wave or an exponential, that holds between the bounds.
std::optional<Expr> basic_antiderivative(const Expr& shape, const Expr& x, bool is_right_of_zero) {
  if (shape.is_one())
    return x;
  if (const Expr& degree = shape.exponent(); shape.base() == x && degree.is_number()) {
    if (!is_right_of_zero && !(degree.is_integer() && is_positive(degree)))
      return std::nullopt;
    return (degree + 1).is_zero() ? ln(x) : pow(x, degree + 1) / (degree + 1);
  }
  if (!shape.is_exp() && !shape.is(sin) && !shape.is(cos))
    return std::nullopt;
  const Expr inner = shape.operands().back();
  const auto line = as_linear(inner, x);
  if (!line || !is_nonzero(line->slope))
    return std::nullopt;
  return (shape.is_exp() ? shape : shape.is(sin) ? -cos(inner) : sin(inner)) / line->slope;
}

/// What an executable can do without algebra. An exceptional case of a closed form is often this simple.
std::optional<Expr> basic_integral(const Expr& integrand, const Expr& x, const Expr& from, const Expr& to) {
  if (from.is_infinite() || to.is_infinite() || integrand.is_infinite() || !is_real(from) || !is_real(to))
    return std::nullopt;
  std::vector<Expr> parts;
  const Expr expanded = multiply_out(integrand);
  for (const Expr& term : expanded.terms()) {
    const auto [coefficient, shape] = split_factors(term, x);
    const auto found = basic_antiderivative(shape, x, is_positive(from) && is_positive(to));
    if (!found)
      return std::nullopt;
    parts.push_back(coefficient * (substitute(*found, x, to) - substitute(*found, x, from)));
  }
  return sum(parts);
}

Reduced exact_integral(Application x) {
  if (is_imaginary(x[2]) || is_imaginary(x[3]))
    throw_undefined("The bounds of an integral must be real.");
  if (x[0].is_zero() || x[2] == x[3])
    return 0;
  if (auto found = definite_integral_hook(hold(x.function, x.arguments)))
    return found;
  constexpr std::uint64_t steps = 20'000;
  return within_budget(steps, [&] { return basic_integral(x[0], x[1], x[2], x[3]); });
}

/// Whether a step of the integrand moves with `parameter`, which differentiating the integrand would miss.
bool has_moving_step(const Expr& integrand, const Expr& x, const Expr& parameter) {
  return any_node(integrand, [&](const Expr& node) {
    const bool steps = is_condition(node) || node.is(sign) || node.is(floor) || node.is(ceil) ||
                       node.is(modulo) || node.is(arctan2);
    return steps && depends_on(node, x) && depends_on(node, parameter);
  });
}

/// Leibniz's rule (5.22).
Expr derivative_of_integral(Application x, const Expr& variable) {
  const Expr whole = hold(x.function, x.arguments);
  const bool inside = variable != x[1] && depends_on(x[0], variable);
  if (inside && has_moving_step(x[0], x[1], variable))
    return hold(derivative, {whole, variable});
  const auto moved_by = [&](const Expr& bound) {
    const Expr speed = bound.is_infinite() ? 0 : diff(bound, variable);
    return speed.is_zero() ? speed : substitute(x[0], x[1], bound) * speed;
  };
  try {
    const Expr within = inside ? definite_integral(diff(x[0], variable), x[1], x[2], x[3]) : 0;
    if (!within.is_infinite())
      return sum({moved_by(x[3]), -moved_by(x[2]), within});
  } catch (const MathError&) {
    // The rule fails at a singular end, though the derivative may well exist.
  }
  return hold(derivative, {whole, variable});
}

unsigned signs_of_integral(Application x) {
  return is_real(x[0]) && is_real(x[2]) && is_real(x[3]) ? may_be::real : may_be::anything;
}

} // namespace

constinit const Function definite_integral{.name = "defInt",
                                           .arity = 4,
                                           .latex = "\\int_{$2}^{$3} \\left($0\\right)\\,d$1",
                                           .binding = Binding::Bound,
                                           .takes_infinity = true,
                                           .exact = exact_integral,
                                           .derivative = derivative_of_integral,
                                           .signs = signs_of_integral};

} // namespace fn

namespace {

/// The two terms as one, if they are like multiples of integrals that share an integrand and an end.
std::optional<Expr> joined(const Expr& first_term, const Expr& second_term) {
  const Rational scale = first_term.coefficient();
  const Expr first = first_term.without_coefficient();
  const Expr second = second_term.without_coefficient();
  if (!first.is(fn::definite_integral) || !second.is(fn::definite_integral) ||
      scale.abs() != second_term.coefficient().abs())
    return std::nullopt;
  const bool reversed = scale != second_term.coefficient();
  const Expr& from = second.operand(reversed ? 3 : 2);
  const Expr& to = second.operand(reversed ? 2 : 3);
  const Expr& x = first.operand(1);
  if ((first.operand(3) != from && first.operand(2) != to) ||
      (second.operand(1) != x && depends_on(second.operand(0), x)) ||
      substitute(second.operand(0), second.operand(1), x) != first.operand(0))
    return std::nullopt;
  return scale * (first.operand(3) == from
                      ? fn::definite_integral(first.operand(0), x, first.operand(2), to)
                      : fn::definite_integral(first.operand(0), x, from, first.operand(3)));
}

bool is_integral(const Expr& node) { return node.is(fn::definite_integral); }

} // namespace

Expr join_integrals(const Expr& formula) {
  const Operands terms = formula.terms();
  for (std::size_t first = 0; first < terms.size(); ++first) {
    if (!is_integral(terms[first].factors().back()))
      continue;
    for (std::size_t second = first + 1; second < terms.size(); ++second)
      if (const auto both = joined(terms[first], terms[second]))
        return join_integrals(sum({formula, -terms[first], -terms[second], *both}));
  }
  return formula;
}

Expr with_integrals_in_digits(const Expr& formula) {
  constexpr std::int64_t shown_digits = 15;
  if (!formula.has_symbols() || !any_node(formula, is_integral))
    return formula;
  if (is_constant(formula) && !is_condition(formula))
    return round_to_digits(formula, shown_digits).value_or(formula);
  return is_integral(formula) ? formula : map_operands(formula, with_integrals_in_digits);
}

} // namespace flx
