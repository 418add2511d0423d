#include "algebra/integrate/answer/cost.hpp"
#include "algebra/integrate/elementary/elementary.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/integrate/trigonometric/angle.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/simplify/simplify.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"

namespace flx::integration {
namespace {

/// `euler^(power*call)`, for an inverse hyperbolic function.
std::optional<Expr> exponential_of(const Expr& call, const Expr& power) {
  if (!call.is_call() || call.operands().size() != 1)
    return std::nullopt;
  const Expr& u = call.operand(0);
  const bool is_odd = power.is_integer() && power.number().is_odd();
  if (call.is(fn::arctanh))
    return is_odd ? pow((1 + u) / sqrt(1 - u * u), power) : pow((1 + u) / (1 - u), power / 2);
  if (call.is(fn::arccoth))
    return pow((u + 1) / (u - 1), power / 2);
  if (call.is(fn::arcsinh) || call.is(fn::arccosh))
    return pow(u + sqrt(u * u + (call.is(fn::arcsinh) ? 1 : -1)), power);
  if (call.is(fn::arcsech))
    return pow((1 + sqrt(1 - u * u)) / u, power);
  if (call.is(fn::arccsch))
    return pow(1 / u + sqrt(1 + 1 / (u * u)), power);
  return std::nullopt;
}

Expr rewrite_exponential(const Expr& node, const Expr& x) {
  std::vector<Expr> factors;
  for (const Expr& term : node.exponent().terms()) {
    const auto [power, call] = split_factors(term, x);
    const auto radical = call.is(fn::ln) ? pow(call.operand(0), power) : exponential_of(call, power);
    factors.push_back(radical.value_or(exp(term)));
  }
  return product(factors);
}

Expr rewrite_node(const Expr& node, const Expr& x) {
  if (!depends_on(node, x))
    return node;
  if (node.is_exp())
    return rewrite_exponential(node, x);
  if (node.is(fn::log))
    return node.function().definition(application(node));
  if ((node.is(fn::min) || node.is(fn::max)) && node.operands().size() == 2)
    return (node.operand(0) + node.operand(1) +
            (node.is(fn::max) ? 1 : -1) * fn::abs(node.operand(0) - node.operand(1))) /
           2;
  return node;
}

} // namespace

std::optional<Expr> by_rewriting(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  const Expr rewritten = transform(integrand, [&](const Expr& node) { return rewrite_node(node, x); });
  return rewritten == integrand ? std::nullopt : pipeline.integrate(rewritten, x);
}

std::optional<Expr> by_simplifying(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  // Simplifying would take a branch for the principal root.
  if (pipeline.depth() > 1 || any_node(integrand, [](const Expr& node) { return node.is(branch); }))
    return std::nullopt;
  const Expr exponential = map_kernels(integrand, x, [](const Expr& kernel) {
    return as_ratio(kernel) != nullptr && as_ratio(kernel)->hyperbolic ? in_basic_functions(kernel) : kernel;
  });
  Expr simpler = simplify(integrand);
  if (exponential != integrand)
    keep_shorter(simpler, factor(exponential));
  return length(simpler) < length(integrand) ? pipeline.integrate(simpler, x) : std::nullopt;
}

} // namespace flx::integration
