#include "codegen/kernel/differentiate/partials.hpp"

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"

namespace flx::kernel {
namespace {

Nodes primitive_partials(Node applied) {
  if (!applied->primitive->partials)
    throw NoNumericForm("no derivative of " + applied->primitive->name + " is known");
  return applied->primitive->partials(applied);
}

/// By the Cauchy-Riemann equations.
std::vector<Partial> complex_partials(Node part) {
  const Nodes& operands = part[0]->operands;
  const Nodes slope = primitive_partials(part[0]);
  const Node re = operands[operands.size() - 2];
  const Node im = operands.back();
  if (part->index == 0)
    return {{re, Weight::of(slope[0])}, {im, Weight::of(-slope[1])}};
  return {{re, Weight::of(slope[1])}, {im, Weight::of(slope[0])}};
}

std::vector<Partial> all_partials(Node node, const NodeSet& active) {
  std::vector<Partial> partials;
  switch (node->op) {
  case Op::Negate:
    return {{node[0], {-1}}};
  case Op::Add:
  case Op::Subtract:
    return {{node[0], {1}}, {node[1], {node.is(Op::Add) ? 1 : -1}}};
  case Op::Multiply:
    return {{node[0], Weight::of(node[1])}, {node[1], Weight::of(node[0])}};
  case Op::Divide: {
    const Weight reciprocal = Weight::of(1 / node[1]);
    return {{node[0], reciprocal}, {node[1], Weight::of(-node) * reciprocal}};
  }
  case Op::Power:
    return {{node[0], Weight{node->value} * Weight::of(power(node[0], node->value - 1))}};
  case Op::Select:
    // The limit of a domain needs no guard: the whole derivative is made NaN beyond it.
    if (node[2].is(Op::Undefined))
      return {{node[1], {1}}};
    return {{node[1], Weight::one(node[0])}, {node[2], Weight::one(negation(node[0]))}};
  case Op::Mended:
    return {{node[0], {1}}};
  case Op::Pick:
    for (std::size_t i = 1; i < node->operands.size(); ++i)
      if (active.contains(node[i]))
        partials.push_back(
            {node[i], Weight::one(equal(node[0], node.graph().constant(static_cast<std::int64_t>(i - 1))))});
    return partials;
  case Op::Apply:
    for (const Node slope : primitive_partials(node))
      partials.push_back({node[partials.size()], Weight::of(slope)});
    return partials;
  case Op::Result:
    return node[0].is(Op::Call) ? call_partials(node, active) : complex_partials(node);
  default:
    return {};
  }
}

} // namespace

std::vector<Partial> partials_of(Node node, const NodeSet& active) {
  std::vector<Partial> partials = all_partials(node, active);
  std::erase_if(partials, [&](const Partial& partial) {
    return partial.weight.is_zero() || partial.source->type != Type::Real || !active.contains(partial.source);
  });
  return partials;
}

} // namespace flx::kernel
