#include "algebra/integrate/answer/sample.hpp"
#include "algebra/integrate/elementary/elementary.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/integrate/trigonometric/identities.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/functions.hpp"

namespace flx::integration {
namespace {

/// Of a call by its argument.
std::optional<Expr> of_call(const Expr& call) {
  const Expr& u = call.operand(0);
  if (call.is(fn::sin))
    return -fn::cos(u);
  if (call.is(fn::cos))
    return fn::sin(u);
  if (call.is(fn::tan))
    return -formal_ln(fn::cos(u));
  if (call.is(fn::cot))
    return formal_ln(fn::sin(u));
  if (call.is(fn::sinh))
    return fn::cosh(u);
  if (call.is(fn::cosh))
    return fn::sinh(u);
  if (call.is(fn::sign))
    return fn::abs(u);
  if (call.is(fn::abs))
    return u * call / 2;
  // These two are continuous across the steps.
  if (call.is(fn::floor))
    return call * (2 * u - call - 1) / 2;
  if (call.is(fn::ceil))
    return call * (2 * u - call + 1) / 2;
  return std::nullopt;
}

/// `ratio`, without `x`, if it does not change with it.
std::optional<Expr> as_constant(const Expr& ratio, const Expr& x) {
  if (!depends_on(ratio, x))
    return ratio;
  if (!seems_locally_constant(ratio, x))
    return std::nullopt;
  const Expr simpler = shortest_by_identities(ratio, x);
  return depends_on(simpler, x) ? std::nullopt : std::optional(simpler);
}

/// Of `factor*rest`, where the factor is a power or a call and the rest is the inner derivative.
std::optional<Expr> by_chain_rule(const Expr& factor, const Expr& rest, const Expr& x) {
  const auto scaled = [&](const Expr& inner, const Expr& outer) -> std::optional<Expr> {
    const Expr slope = diff(inner, x);
    const auto constant = slope.is_zero() ? std::nullopt : as_constant(rest / slope, x);
    return constant ? std::optional(*constant * outer) : std::nullopt;
  };
  const Expr& base = factor.base();
  const Expr& exponent = factor.exponent();
  if (!depends_on(base, x))
    return scaled(exponent, factor / fn::ln(base));
  if (depends_on(exponent, x))
    return std::nullopt;
  if (const auto outer = factor.is_call() ? of_call(factor) : std::nullopt)
    if (auto result = scaled(factor.operand(0), *outer))
      return result;
  // A polynomial reads best multiplied out.
  if (exponent.is_one() && base.is_sum())
    return std::nullopt;
  return scaled(base, exponent == -1 ? formal_ln(base) : pow(base, exponent + 1) / (exponent + 1));
}

} // namespace

std::optional<Expr> by_common_form(const Expr& integrand, const Expr& x, Pipeline& /*pipeline*/) {
  for (const Expr& factor : integrand.factors())
    if (auto result = by_chain_rule(factor, integrand / factor, x))
      return result;
  return std::nullopt;
}

} // namespace flx::integration
