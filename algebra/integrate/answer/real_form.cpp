#include "algebra/integrate/answer/real_form.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/answer/cost.hpp"
#include "algebra/integrate/answer/gaps.hpp"
#include "algebra/integrate/answer/signs.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/integrate/trigonometric/identities.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::integration {
namespace {

bool is_complex(const Expr& node) {
  return node.is(Constant::ImaginaryUnit) || (node.is_symbol() && node.symbol().range.complex);
}

bool stays_real(const Expr& formula, const Domain& domain) {
  return is_real(formula) ||
         (!any_node(formula, is_complex) && (sampled_signs(formula, domain) & may_be::imaginary) == 0);
}

/// Of a real formula.
Expr magnitude(const Expr& formula, const Domain& domain) {
  const int sign = sign_on(formula, domain);
  if (sign != 0)
    return sign * formula;
  std::vector<Expr> factors;
  for (const Expr& factor : formula.factors())
    factors.push_back(factor.exponent().is_integer() && looks_negative(factor.base())
                          ? pow(-factor.base(), factor.exponent())
                          : factor);
  // One pair of bars is enough for a quotient.
  const Expr upright = product(factors);
  return upright.is_product() ? hold(fn::abs, {upright}) : fn::abs(upright);
}

Expr divided_by_terms(const Expr& formula, const Expr& divisor) {
  std::vector<Expr> terms;
  for (const Expr& term : formula.terms())
    terms.push_back(term / divisor);
  return sum(terms);
}

/// The shortest multiple that has no constant factor.
Expr without_constants(const Expr& formula, const Expr& x) {
  Expr best = split_factors(formula, x).second;
  keep_shorter(best, split_factors(factored(to_fraction(formula), x), x).second);
  if (const Expr whole = best; whole.is_sum())
    for (const Expr& term : whole.operands())
      if (const Expr divisor = split_factors(term, x).first; !divisor.is_number() && !divisor.has_symbols())
        keep_shorter(best, divided_by_terms(whole, divisor));
  return best;
}

/// Whether the real part of a sum keeps its sign, so that its square does not cross the cut of `ln`.
bool has_steady_real_part(const Expr& formula, const Domain& domain) {
  Expr real = 0;
  for (const Expr& term : formula.terms())
    real += stays_real(term, domain) ? term : 0;
  return !real.is_zero() && !changes_sign(real, domain);
}

/// Of a formula that is imaginary for some parameters, a constant multiple whose square has a smooth
/// logarithm.
Expr with_real_term(const Expr& formula, const Domain& domain) {
  if (has_steady_real_part(formula, domain))
    return formula;
  std::optional<Expr> best;
  for (const Expr& term : formula.terms()) {
    const Expr candidate = divided_by_terms(formula, split_factors(term, domain.x).first);
    if (has_steady_real_part(candidate, domain) && (!best || length(candidate) < length(*best)))
      best = candidate;
  }
  if (best || (sampled_signs(pow(formula, 2), domain) & may_be::negative) == 0)
    return best.value_or(formula);
  return divided_by_terms(formula, split_factors(formula.terms().front(), domain.x).first);
}

Expr real_logarithm(const Expr& argument, const Domain& domain) {
  if (!depends_on(argument, domain.x))
    return 0;
  if (argument.is_power() && !depends_on(argument.exponent(), domain.x))
    return argument.exponent() * real_logarithm(argument.base(), domain);
  if (argument.is(fn::abs))
    return real_logarithm(argument.operand(0), domain);
  if (any_node(argument, is_complex))
    return fn::ln(argument);
  if (stays_real(argument, domain))
    return fn::ln(magnitude(argument, domain));
  if (sign_on(argument, domain) > 0 && (sampled_signs(argument, domain) & may_be::negative) == 0)
    return fn::ln(argument);
  const Expr scaled = with_real_term(argument, domain);
  return stays_real(scaled, domain) ? fn::ln(magnitude(scaled, domain)) : fn::ln(pow(scaled, 2)) / 2;
}

/// `arctanh(top/bottom)` is `ln(bottom + top) - ln(norm)/2`, where the norm is often simpler or constant.
Expr by_norm(const Expr& side, const Expr& norm, const Domain& domain) {
  if (!depends_on(norm, domain.x) || stays_real(side, domain) || !stays_real(norm, domain))
    return real_logarithm(side, domain) - real_logarithm(norm, domain) / 2;
  return fn::ln(pow(with_real_term(side, domain), 2) / magnitude(norm, domain)) / 2;
}

Expr with_fewest_gaps(const Expr& formula, const Expr& x) {
  const Expr other = shortest_by_identities(formula, x);
  return is_better(other, formula, x, false) ? other : formula;
}

Expr real_inverse_tangent(const Expr& argument, const Domain& domain) {
  const Expr& x = domain.x;
  if (const int inside = sign_on(1 - argument * argument, domain))
    return fn::arctanh(inside > 0 ? argument : shortest_by_identities(1 / argument, x));
  const auto [top, bottom] = as_quotient(argument);
  const Expr above = without_constants(bottom + top, x);
  const Expr below = without_constants(bottom - top, x);
  const Expr norm =
      without_constants(shortest_by_identities(multiply_out(bottom * bottom - top * top), x), x);
  Expr best = by_norm(above, norm, domain);
  // The square of an imaginary quotient would go round 0.
  if (const Expr quotient = with_fewest_gaps(above / below, x); stays_real(quotient, domain))
    if (const Expr logarithm = real_logarithm(quotient, domain) / 2;
        is_better(logarithm, best, x, length(logarithm) <= length(best)))
      best = logarithm;
  if (const Expr other = -by_norm(below, norm, domain);
      is_better(other, best, x, length(other) < length(best)))
    best = other;
  return best;
}

} // namespace

Expr real_form(const Expr& call, const Domain& domain) {
  if (call.is(formal_ln))
    return real_logarithm(without_constants(call.operand(0), domain.x), domain);
  return call.is(formal_arctanh) ? real_inverse_tangent(call.operand(0), domain) : call;
}

Expr in_real_functions(const Expr& formula, const Domain& domain) {
  return transform(formula, [&](const Expr& node) { return real_form(node, domain); });
}

Expr in_plain_functions(const Expr& formula) {
  return transform(formula, [](const Expr& node) {
    if (node.is(formal_ln))
      return fn::ln(fn::abs(node.operand(0)));
    if (node.is(formal_arctanh))
      return fn::ln(fn::abs((1 + node.operand(0)) / (1 - node.operand(0)))) / 2;
    return node.is(branch) ? fn::root(node.operand(1), node.operand(0)) : node;
  });
}

} // namespace flx::integration
