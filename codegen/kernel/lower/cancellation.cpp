#include "codegen/kernel/lower/cancellation.hpp"

#include "codegen/kernel/ir/primitive.hpp"
#include "codegen/kernel/ir/traverse.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

Node size_of(Node node) { return apply(Math::Abs, node); }

/// The rounding error of a value in units of the precision, roughly (Higham's running error analysis). None
/// if it is just the size of the value.
Node error_scale(Node value, const Nodes& arguments) {
  NodeMap<Node> scales;
  const auto scale = [&](Node node) { return scales.contains(node) ? scales.at(node) : size_of(node); };
  for (const Node node : reachable({value})) {
    if (node->type != Type::Real || std::find(arguments.begin(), arguments.end(), node) != arguments.end())
      continue;
    if (is_sum(node))
      scales[node] = scale(node[0]) + scale(node[1]);
    else if (is_applied(node, Math::Log))
      scales[node] = size_of(node) + 1;
    else if (is_applied(node, Math::Sin) || is_applied(node, Math::Cos))
      scales[node] = size_of(node) + size_of(node[0]);
    else if (std::none_of(node->operands.begin(), node->operands.end(),
                          [&](Node operand) { return scales.contains(operand); }))
      continue;
    else if (node.is(Op::Negate))
      scales[node] = scale(node[0]);
    else if (node.is(Op::Multiply))
      scales[node] = scale(node[0]) * size_of(node[1]) + size_of(node[0]) * scale(node[1]);
    else if (node.is(Op::Divide))
      scales[node] = scale(node[0]) / size_of(node[1]);
    else if (node.is(Op::Select))
      scales[node] = select(node[0], scale(node[1]), scale(node[2]));
  }
  return scales.contains(value) ? scales.at(value) : Node();
}

} // namespace

void refine_where_cancelling(Context& context, const Numeric& closed, const Nodes& arguments,
                             Context::Work by_quadrature) {
  const Nodes values = closed.scalars();
  Nodes scales;
  Nodes losses;
  Node is_wanted = context.graph.boolean(false);
  for (const Node value : values) {
    const Node scale = scales.emplace_back(error_scale(value, arguments));
    losses.push_back(scale ? less(size_of(value), Rational(1, 1 << 16) * scale)
                           : context.graph.boolean(false));
    is_wanted = either(is_wanted, losses.back());
  }
  if (is_false(is_wanted))
    return;
  // The closed form may be shared with other paths.
  const Temporarily path(context.path, is_wanted);
  const Temporarily calls(context.calls, context.calls);
  const Temporarily roots(context.has_real_roots, context.has_real_roots);
  Nodes sampled;
  try {
    const Numeric other = by_quadrature();
    if (have_one_shape(closed, other))
      sampled = other.scalars();
  } catch (const NoNumericForm&) {
    return;
  }
  for (std::size_t i = 0; i < sampled.size(); ++i) {
    if (is_false(losses[i]))
      continue;
    // Sampling can fail or miss a peak, so it must stay within the error of the closed form.
    const Node agrees = less(size_of(sampled[i] - values[i]), 64 * scales[i] / context.graph.whole_limit());
    const Node refined = select(losses[i], select(agrees, sampled[i], values[i]), values[i]);
    context.refinements.emplace(values[i], refined);
  }
}

} // namespace flx::kernel
