#include "algebra/integrate/support/formal.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/answer/sample.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::integration {
namespace {

unsigned any_real(Application /*call*/) { return may_be::real; }

/// `sqrt(3 + 2*sqrt(2))` is `1 + sqrt(2)`.
std::optional<Expr> denested_root(const Expr& radicand) {
  if (!radicand.is_sum() || radicand.operands().size() != 2 || !radicand.operand(0).is_number())
    return std::nullopt;
  const Rational whole = radicand.operand(0).number();
  const Expr gap = whole * whole - pow(radicand.operand(1), 2);
  if (!gap.is_number() || !is_positive(gap) || whole.sign() < 0 || !sqrt(gap).is_number())
    return std::nullopt;
  return sqrt((whole + sqrt(gap)) / 2) +
         sqrt((whole - sqrt(gap)) / 2) * radicand.operand(1).coefficient().sign();
}

} // namespace

constinit const Function formal_ln{.name = "anyLn",
                                   .parity = Parity::Even,
                                   .definition = [](Application u) { return fn::ln(pow(u[0], 2)) / 2; },
                                   .partial = [](Application u, std::size_t) { return 1 / u[0]; },
                                   .signs = any_real};

constinit const Function formal_arctanh{
    .name = "anyArctanh",
    .parity = Parity::Odd,
    .definition = [](Application u) { return formal_ln((1 + u[0]) / (1 - u[0])) / 2; },
    .partial = [](Application u, std::size_t) { return 1 / (1 - u[0] * u[0]); },
    .signs = any_real};

constinit const Function branch{
    .name = "branch",
    .arity = 3,
    .definition = [](Application u) { return fn::root(u[1], u[0]); },
    .partial = [](Application u,
                  std::size_t index) { return index == 0 ? hold(branch, u.arguments) / (u[1] * u[0]) : 0; },
    .signs = any_real};

std::optional<Root> as_root(const Expr& call) {
  if (call.is(branch))
    return Root{call.operand(0), *call.operand(1).to_int()};
  if (call.is(fn::root) && call.operand(0).to_int().value_or(0) > 1)
    return Root{call.operand(1), *call.operand(0).to_int()};
  if (call.is(fn::abs) || call.is(fn::sign))
    return Root{call.is(fn::abs) ? pow(call.operand(0), 2) : 1, 2};
  return std::nullopt;
}

Expr reduce_branches(const Expr& formula) {
  return transform(formula, [](const Expr& node) {
    if (!node.base().is(branch) || !node.exponent().is_integer())
      return node;
    const Rational index = node.base().operand(1).number();
    const Rational whole = (node.exponent().number().abs() / index).floor() * node.exponent().number().sign();
    return whole.is_zero()
               ? node
               : pow(node.base().operand(0), whole) * pow(node.base(), node.exponent() - whole * index);
  });
}

Expr resolve_branches(const Expr& formula, const Expr& x) {
  return transform(formula, [&](const Expr& node) {
    return node.is(branch) && depends_on(node.operand(2), x) ? node.operand(2) : node;
  });
}

bool is_primitive(const Expr& node) {
  if (!node.is_call())
    return false;
  for (const Function* function :
       {&formal_ln, &formal_arctanh, &fn::ln, &fn::erf, &fn::erfi, &fn::Ei, &fn::Si, &fn::Ci, &fn::li})
    if (node.is(*function))
      return true;
  return std::string_view(node.function().name).starts_with("arc");
}

Expr any_root(const Expr& radicand, std::int64_t index) {
  const Expr whole = factor_by_factor(to_fraction(radicand));
  std::vector<Expr> outside;
  std::vector<Expr> inside;
  for (const Expr& factor : whole.factors()) {
    if (factor.is_number() || !factor.exponent().is_integer()) {
      inside.push_back(factor);
      continue;
    }
    if (index % 2 == 1) {
      outside.push_back(pow(fn::root(index, factor.base()), factor.exponent()));
      continue;
    }
    const Rational taken = (factor.exponent().number() / index).floor();
    outside.push_back(pow(factor.base(), taken));
    inside.push_back(pow(factor.base(), factor.exponent() - taken * index));
  }
  const Expr rest = regroup(product(inside));
  if (const auto denested = index == 2 ? denested_root(sum({rest})) : std::nullopt)
    return product(outside) * *denested;
  const Rational size = rest.coefficient().abs();
  return product(outside) * pow(size, rational(1, index)) * fn::root(index, rest / size);
}

Expr inverse_tangent(const Expr& u, const Expr& square) {
  // The arctangent has a value for every argument, so it serves where the sign is open.
  const bool hyperbolic = usual_sign(square) > 0;
  const Expr root = any_root(hyperbolic ? square : -square);
  const Expr argument = shortest(u / root);
  return (hyperbolic ? formal_arctanh(argument) : -fn::arctan(argument)) / root;
}

} // namespace flx::integration
