#include "codegen/kernel/ir/traverse.hpp"

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"

#include <algorithm>
#include <utility>

namespace flx::kernel {

Nodes reachable(const Nodes& roots) {
  Nodes found;
  const std::size_t walk = roots.empty() ? 0 : roots[0].graph().begin_walk();
  const auto visit = [&](Node node) {
    if (std::exchange(node->walk, walk) != walk)
      found.push_back(node);
  };
  std::for_each(roots.begin(), roots.end(), visit);
  std::size_t next = 0;
  while (next < found.size())
    for (const Node operand : found[next++]->operands)
      visit(operand);
  std::sort(found.begin(), found.end());
  return found;
}

NodeSet dependents(const Nodes& order, const Nodes& variables) {
  NodeSet found(variables.begin(), variables.end());
  for (const Node node : order)
    if (std::any_of(node->operands.begin(), node->operands.end(), [&](Node n) { return found.contains(n); }))
      found.insert(node);
  return found;
}

NodeMap<int> count_uses(const Nodes& roots) {
  NodeMap<int> uses;
  for (const Node root : roots)
    ++uses[root];
  for (const Node node : reachable(roots))
    for (const Node operand : node->operands)
      ++uses[operand];
  return uses;
}

Nodes rewrite(const Nodes& roots, FunctionRef<Node(Node, const Nodes&)> rule) {
  NodeMap<Node> image;
  Nodes operands;
  for (const Node node : reachable(roots)) {
    operands.clear();
    for (const Node operand : node->operands)
      operands.push_back(image.at(operand));
    const Graph::Deriving deriving(node.graph(), node->derived);
    Node replacement = rule(node, operands);
    if (!replacement)
      replacement = rebuild(node, operands);
    if (replacement != node && !node.is(Op::Variable))
      node.graph().name(replacement, node.graph().name_of(node));
    image.emplace(node, replacement);
  }
  Nodes images;
  for (const Node root : roots)
    images.push_back(image.at(root));
  return images;
}

Nodes substitute(const Nodes& roots, const NodeMap<Node>& replacements) {
  return rewrite(roots, [&](Node node, const Nodes&) {
    const auto found = replacements.find(node);
    return found == replacements.end() ? Node() : found->second;
  });
}

Nodes substitute(const Nodes& roots, const Nodes& variables, const Nodes& values) {
  NodeMap<Node> replacements;
  for (std::size_t i = 0; i < variables.size(); ++i)
    replacements.emplace(variables[i], values[i]);
  return substitute(roots, replacements);
}

int cost_of(Node node) {
  switch (node->op) {
  case Op::Constant:
  case Op::Undefined:
  case Op::Infinity:
  case Op::WholeLimit:
  case Op::Variable:
  case Op::Negate:
  case Op::Not:
  case Op::Result:
    return 0;
  case Op::Divide:
    return 4;
  case Op::Power:
    return 2;
  case Op::Pick:
    return static_cast<int>(node->operands.size());
  case Op::Apply:
    return node->primitive->cost;
  case Op::Call:
    return 1000;
  default:
    return 1;
  }
}

std::size_t cost_of(const Nodes& roots) {
  std::size_t total = 0;
  for (const Node node : reachable(roots))
    total += static_cast<std::size_t>(cost_of(node));
  return total;
}

Nodes body_of(const Routine& routine) {
  Nodes body = routine.outputs;
  body.insert(body.end(), routine.initial.begin(), routine.initial.end());
  if (routine.condition)
    body.push_back(routine.condition);
  return body;
}

void set_body(Routine& routine, const Nodes& body) {
  auto next = body.begin();
  for (Node& output : routine.outputs)
    output = *next++;
  for (Node& initial : routine.initial)
    initial = *next++;
  if (routine.condition)
    routine.condition = *next;
}

std::vector<Routine*> called_routines(const Nodes& roots) {
  std::vector<Routine*> found;
  const auto visit = [&](const Nodes& body) {
    for (const Node node : reachable(body))
      if (node.is(Op::Call) && std::find(found.begin(), found.end(), node->routine) == found.end())
        found.push_back(node->routine);
  };
  visit(roots);
  std::size_t next = 0;
  while (next < found.size())
    visit(body_of(*found[next++]));
  return found;
}

Nodes capture(Routine& routine) {
  const Nodes body = body_of(routine);
  const Nodes order = reachable(body);
  Nodes own = routine.locals;
  own.insert(own.end(), routine.parameters.begin(), routine.parameters.end());
  if (routine.counter)
    own.push_back(routine.counter);
  const NodeSet inside = dependents(order, own);

  Nodes arguments;
  NodeMap<Node> parameters;
  const auto read = [&](Node node) {
    if (node.is(Op::Negate) && !inside.contains(node))
      node = node[0];
    const bool is_literal = node->operands.empty() && !node.is(Op::Variable);
    if (is_literal || inside.contains(node) || parameters.contains(node))
      return;
    arguments.push_back(node);
    routine.parameters.push_back(node.graph().variable_like(node));
    parameters.emplace(node, routine.parameters.back());
  };
  std::for_each(body.begin(), body.end(), read);
  for (const Node node : order)
    if (inside.contains(node))
      std::for_each(node->operands.begin(), node->operands.end(), read);
  set_body(routine, substitute(body, parameters));
  return arguments;
}

} // namespace flx::kernel
