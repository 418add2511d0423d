#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/complex.hpp"
#include "codegen/kernel/passes/passes.hpp"

namespace flx::kernel {
namespace {

/// The `x` for which `sum` is `1 + x`, or none.
Node beside_one(Node sum) {
  if (sum.is(Op::Negate) && sum[0].is(Op::Subtract) && is_constant(sum[0][1], 1))
    return -sum[0][0];
  if (is_sum(sum) && is_constant(sum[0], 1))
    return with_sign(sum[1], sum.is(Op::Subtract));
  return sum.is(Op::Add) && is_constant(sum[1], 1) ? sum[0] : Node();
}

Node accurate_sum(Node sum) {
  for (const bool negated : {false, true}) {
    const Node rest = beside_one(with_sign(sum, negated));
    if (!rest)
      continue;
    const auto [term, subtracted] = split_sign(rest);
    if (subtracted && is_applied(term, Math::Exp))
      return with_sign(apply(Math::Expm1, term[0]), !negated);
    if (is_applied(term, Math::Erf))
      return with_sign(apply(Math::Erfc, with_sign(term[0], !subtracted)), negated);
  }
  return {};
}

Node squared_modulus(Node modulus) {
  const Node first = modulus[0] * modulus[0];
  return first + modulus[1] * modulus[1];
}

/// `|z| < 2` needs no square root.
Node compared_modulus(Node comparison, const Nodes& operands) {
  for (const std::size_t side : {0, 1}) {
    const Node bound = operands[1 - side];
    if (is_applied(operands[side], Math::Hypot) && bound.is(Op::Constant) && bound->value.bits() < 50 &&
        bound->value.sign() > 0) {
      Nodes squares(2, bound * bound);
      squares[side] = squared_modulus(operands[side]);
      return rebuild(comparison, squares);
    }
  }
  return {};
}

} // namespace

Nodes recognize_idioms(const Nodes& roots) {
  return rewrite(roots, [](Node node, const Nodes& operands) {
    if (is_sum(node))
      return accurate_sum(rebuild(node, operands));
    if (is_applied(node, Math::Log)) {
      const Node rest = beside_one(operands[0]);
      return rest ? apply(Math::Log1p, rest) : Node();
    }
    if (node.is(Op::IsNumber) && is_applied(operands[0], Math::Hypot))
      return is_number(Complex{operands[0][0], operands[0][1]});
    if (node.is(Op::Less) || node.is(Op::LessEqual))
      return compared_modulus(node, operands);
    if (node.is(Op::Multiply) && operands[0] == operands[1] && is_applied(operands[0], Math::Hypot))
      return squared_modulus(operands[0]);
    if (node.is(Op::Multiply) && operands[0] == operands[1] && is_applied(operands[0], Math::Abs))
      return operands[0][0] * operands[0][0];
    return Node();
  });
}

} // namespace flx::kernel
