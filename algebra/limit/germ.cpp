#include "algebra/limit/germ.hpp"

#include "algebra/series/tame.hpp"
#include "algebra/simplify/signs.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/complex_plane.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::asymptotic {
namespace {

using series::Undecided;

bool is_any(const Expr& call, List<const Function*> functions) {
  return std::find(functions.begin(), functions.end(), &call.function()) != functions.end();
}

/// How far from 0 a function of a real argument can get.
std::optional<Rational> bound_of(const Expr& call) {
  if (is_any(call, {&fn::sin, &fn::cos, &fn::tanh, &fn::erf, &fn::sign}))
    return 1;
  return is_any(call, {&fn::arctan, &fn::arcsin, &fn::Si}) ? std::optional<Rational>(2) : std::nullopt;
}

} // namespace

Expr Germ::of(const Expr& formula) {
  if (formula.is_symbol() || !(asymptotics_.varies(formula) || parameters_.oscillates(formula)))
    return formula;
  if (const Expr* known = done_.find(formula))
    return *known;
  spend();
  try {
    const Expr result = rewrite(formula);
    done_.set(result, result);
    return done_.set(formula, result);
  } catch (const MathError&) {
    throw NoValue{};
  } catch (const Undecided& undecided) {
    const auto bound = formula.is_call() ? bound_of(formula) : std::nullopt;
    if (undecided.question || !bound || !is_real(formula.operand(0)))
      throw;
    return done_.set(formula, anything_between(-*bound, *bound));
  }
}

Expr Germ::rewrite(const Expr& node) {
  if (node.is(fn::choose))
    return choice(node);
  if (node.is_power())
    return power(of(node.base()), of(node.exponent()));
  if (node.is(fn::definite_integral))
    return hold(node.function(),
                {node.operand(0), node.operand(1), of(node.operand(2)), of(node.operand(3))});
  if (node.is(fn::root_of))
    return node;
  if (node.is_call() && node.function().binding != Binding::None)
    throw Undecided{};
  const Expr rebuilt = map_operands(node, [&](const Expr& operand) { return of(operand); });
  if (!node.is_call())
    return rebuilt;
  if (!asymptotics_.varies(rebuilt))
    return checked_if_bounded(rebuilt);
  // Making the call anew may have changed its form, as by taking out a sign.
  return rebuilt == node ? call(node) : of(rebuilt);
}

/// A formula of oscillators alone counts as a constant, so it must have no poles.
Expr Germ::checked_if_bounded(const Expr& formula) {
  for_each_node(formula, [&](const Expr& node) {
    if (node.operands().empty() || node.is_sum() || node.is_product() || !parameters_.oscillates(node))
      return;
    if (node.is_power() ? is_positive(node.exponent()) || is_nonzero(node.base())
                        : bound_of(node) || is_any(node, {&fn::abs, &fn::floor, &fn::ceil, &fn::min, &fn::max,
                                                          &fn::sinh, &fn::cosh, &fn::arcsinh, &fn::arccos}))
      return;
    const unsigned allowed = node.is_power() ? may_be::positive | may_be::negative : may_be::positive;
    if (!(node.is_power() || is_any(node, {&fn::ln, &fn::gamma})) || !proves_only(node.operand(0), allowed))
      throw Undecided{};
  });
  return formula;
}

Expr Germ::exponential(const Expr& exponent) {
  if (asymptotics_.is_real(exponent) || asymptotics_.leading(exponent).growth != Growth::Grows)
    return exp(exponent);
  const auto parts = complex_parts(exponent);
  if (!parts)
    throw Undecided{};
  return exp(of(parts->re)) * (of(fn::cos(parts->im)) + imaginary_unit() * of(fn::sin(parts->im)));
}

Expr Germ::power(const Expr& base, const Expr& exponent) {
  if (!asymptotics_.varies(base) && !asymptotics_.varies(exponent))
    return checked_if_bounded(pow(base, exponent));
  if (base.is(Constant::Euler))
    return exponential(exponent);
  if (base == -1 && is_integer_valued(exponent))
    return anything_between(-1, 1);
  if (!asymptotics_.varies(exponent) && is_real(exponent)) {
    if (!is_integer_valued(exponent) && !asymptotics_.is_real(base))
      return complex_power(base, exponent);
    // A power of a product is a product of powers, and one of them may be of oscillators alone.
    const Expr result = pow(base, exponent);
    for (const Expr& factor : result.factors())
      if (!asymptotics_.varies(factor))
        checked_if_bounded(factor);
    return result;
  }
  if (!asymptotics_.is_real(base))
    return exponential(exponent * of(fn::principal_ln(base)));
  int sign = 1;
  try {
    sign = asymptotics_.sign(base);
  } catch (const Undecided& undecided) {
    // With a parameter for a base, the answer speaks of its logarithm, and so of positive values.
    if (!undecided.question || asymptotics_.leading(exponent).growth == Growth::Grows)
      throw;
    parameters_.require_nonzero(asymptotics_.leading(base).coefficient);
  }
  if (sign == 0)
    return pow(0, asymptotics_.sign(exponent));
  const Expr logarithm = fn::ln(sign * base);
  if (!asymptotics_.varies(logarithm))
    checked_if_bounded(logarithm);
  if (sign > 0)
    return exponential(exponent * logarithm);
  return exponential(exponent * logarithm) * (is_integer_valued(exponent)
                                                  ? of(pow(-1, exponent))
                                                  : exponential(exponent * imaginary_unit() * pi()));
}

void Germ::check_domain(const Expr& call) {
  if (!is_any(call, {&fn::ln, &fn::arcsin, &fn::arccos, &fn::arccosh, &fn::arctanh, &fn::Ci, &fn::li}) ||
      !asymptotics_.is_real(call.operand(0)))
    return;
  try {
    // The condition is made for a plain symbol, since the argument may not look real to the constructors.
    const Expr z = fresh_symbol("z");
    const Expr domain = call.function().domain({call.function(), {z}});
    for (const Expr& bound : conjuncts_of(domain))
      if (!bound.is(fn::not_equal) &&
          asymptotics_.sign(substitute(bound.operand(1) - bound.operand(0), z, call.operand(0))) < 0)
        throw NoValue{};
  } catch (const Undecided&) {
    // Then the limit is taken over the points that are in the domain.
    return;
  }
}

Expr Germ::call(const Expr& node) {
  const Function& function = node.function();
  const Expr& argument = node.operands().back();
  check_domain(node);
  if (node.is(fn::ln))
    for (const Expr& factor : argument.factors())
      if (factor.is_exp() && asymptotics_.is_real(factor.exponent()))
        return factor.exponent() + of(fn::ln(argument / factor));
  if (node.is(fn::principal_ln) || (node.is(fn::ln) && !asymptotics_.is_real(argument)))
    return complex_logarithm(node);
  if (node.is(fn::ln) || series::tame::is_tame(node))
    return node;
  if (is_any(node, {&fn::abs, &fn::sign, &fn::root, &fn::re, &fn::im, &fn::arctan2}))
    return magnitude(node);
  if (node.is(fn::floor) || node.is(fn::ceil))
    return node.is(fn::floor) ? whole_part(argument) : -whole_part(-argument);
  if (is_any(node, {&fn::sin, &fn::cos, &fn::tan, &fn::sinh, &fn::cosh, &fn::tanh, &fn::arcsin, &fn::arctan,
                    &fn::arcsinh, &fn::arccosh, &fn::arctanh, &fn::gamma, &fn::digamma, &fn::zeta, &fn::erf,
                    &fn::erfi, &fn::Ei, &fn::Si, &fn::Ci}) ||
      (node.is(fn::polygamma) && node.operand(0).to_int())) {
    const Leading leading = asymptotics_.leading(argument);
    if (leading.growth != Growth::Grows)
      return at_finite_point(node, asymptotics_.limit(argument));
    if (node.is(fn::sin) || node.is(fn::cos))
      return wave(function, argument);
    if (is_any(node, {&fn::tan, &fn::sinh, &fn::cosh, &fn::tanh}))
      return of(function.definition(application(node)));
    if (!asymptotics_.is_real(argument))
      return at_complex_infinity(node);
    return at_infinity(node, asymptotics_.sign(argument));
  }
  if (function.definition == nullptr)
    throw Undecided{};
  return of(function.definition(application(node)));
}

} // namespace flx::asymptotic
