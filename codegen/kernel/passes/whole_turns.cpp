// The rounding of pi grows with the n of `cos(pi*n)`, so whole turns are taken off n first.

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/precise.hpp"
#include "codegen/kernel/ir/primitive.hpp"
#include "codegen/kernel/passes/passes.hpp"

#include <optional>

namespace flx::kernel {
namespace {

constexpr int longest_period = 720;

struct Multiple {
  Rational factor;
  Node count;
};

/// The node as a constant times a whole number.
std::optional<Multiple> as_multiple(Node node, int depth = 0) {
  if (node.is(Op::Constant))
    return Multiple{node->value, node.graph().constant(1)};
  if (node->whole)
    return Multiple{1, node};
  const bool divides = node.is(Op::Divide) && node[1].is(Op::Constant);
  if (depth > 4 || !(divides || node.is(Op::Multiply) || node.is(Op::Negate)))
    return std::nullopt;
  const auto first = as_multiple(node[0], depth + 1);
  if (!first)
    return std::nullopt;
  if (node.is(Op::Negate))
    return Multiple{-first->factor, first->count};
  if (divides)
    return Multiple{first->factor / node[1]->value, first->count};
  const auto second = as_multiple(node[1], depth + 1);
  if (!second)
    return std::nullopt;
  return Multiple{first->factor * second->factor, first->count * second->count};
}

/// The least number of such angles that make whole turns, or 0.
int period_of(const Rational& angle) {
  const Rational turns = angle / (2 * precise_pi());
  const Rational tolerance = Rational(2).pow(-140);
  for (int period = 1; period <= longest_period; ++period) {
    const Rational all = turns * period;
    const Rational nearest = (all + Rational(1, 2)).floor();
    if (!nearest.is_zero() && (all - nearest).abs() < tolerance)
      return period;
  }
  return 0;
}

} // namespace

Nodes take_off_whole_turns(const Nodes& roots) {
  return rewrite(roots, [](Node node, const Nodes& operands) {
    const bool is_sine = is_applied(node, Math::Sin);
    const auto angle = is_sine || is_applied(node, Math::Cos) ? as_multiple(operands[0]) : std::nullopt;
    const int period = angle ? period_of(angle->factor) : 0;
    if (period == 0)
      return Node();
    Graph& graph = node.graph();
    const Node integer = as_integer(angle->count);
    const Node rest = integer ? to_real(apply(Math::Modulo, integer, graph.constant(period, Type::Integer)))
                              : apply(Math::Modulo, angle->count, graph.constant(period));
    if (period <= 2)
      return is_sine ? 0 * rest : 1 - 2 * rest;
    // Whole turns come off the constant too.
    const Rational turn = 2 * precise_pi();
    return rebuild(node, {shortened(angle->factor - (angle->factor / turn).floor() * turn) * rest});
  });
}

} // namespace flx::kernel
