#include "codegen/kernel/passes/chains.hpp"

#include "codegen/kernel/ir/primitive.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

constexpr std::size_t most_factors = 10;

bool reads_last_digit(Node node) {
  // What cannot cancel is zero or not however it is rounded.
  if (node.is(Op::Equal) && is_zero(node[1]) && node[0]->sign != Sign::Unknown)
    return false;
  return node.is(Op::Less) || node.is(Op::LessEqual) || node.is(Op::Equal) || is_applied(node, Math::Floor) ||
         is_applied(node, Math::Modulo) || node.is(Op::Pick);
}

/// An author scales by such a constant to keep a product in range.
bool is_extreme(Node node) {
  return node.is(Op::Constant) && (node->value > 1'000'000'000'000 || node->value * 1'000'000'000'000 < 1);
}

} // namespace

Chains::Chains(const Nodes& roots) : order_(reachable(roots)) {
  for (const Node root : roots)
    ++uses_[root];
  for (const Node node : reversed(order_)) {
    const bool sensitive = reads_last_digit(node) || sensitive_.contains(node);
    for (const Node operand : node->operands) {
      ++uses_[operand];
      // A function such as sin leaves no exact value to protect.
      if (sensitive && (!operand.is(Op::Apply) || operand->primitive->cost < 20))
        sensitive_.insert(operand);
    }
  }
}

bool Chains::is_private(Node node) const {
  return uses_.at(node) == 1 && node.graph().name_of(node).empty() && !is_sensitive(node);
}

std::vector<Signed> Chains::terms(Node sum, bool (*opens)(Node)) const {
  std::vector<Signed> found;
  std::vector<Signed> pending{{sum}};
  while (!pending.empty()) {
    const auto [node, negative] = pending.back();
    pending.pop_back();
    if (node == sum || (is_sum(node) && opens(sum) && opens(node) && is_private(node))) {
      pending.push_back({node[1], negative != node.is(Op::Subtract)});
      pending.push_back({node[0], negative});
    } else {
      found.push_back({node, negative});
    }
  }
  return found;
}

Nodes Chains::outermost_sums(bool (*opens)(Node)) const {
  NodeSet inner;
  for (const Node node : order_)
    for (const Node operand : node->operands)
      if (is_sum(node) && is_sum(operand) && opens(node) && opens(operand) && is_private(operand))
        inner.insert(operand);
  Nodes found;
  std::copy_if(order_.begin(), order_.end(), std::back_inserter(found),
               [&](Node node) { return is_sum(node) && !inner.contains(node) && !is_sensitive(node); });
  return found;
}

bool Chains::opens_product(Node node, bool open_shared) const {
  if (!node.is(Op::Multiply) || is_extreme(node[0]))
    return false;
  return is_private(node) || (open_shared && !is_sensitive(node) && node.graph().name_of(node).empty());
}

Nodes Chains::factors(Node product, bool open_shared) const {
  Nodes found;
  Nodes pending{product[1], product[0]};
  while (!pending.empty()) {
    const Node node = pending.back();
    pending.pop_back();
    if (found.size() + pending.size() + 2 <= most_factors && !is_extreme(product[0]) &&
        opens_product(node, open_shared))
      pending.insert(pending.end(), {node[1], node[0]});
    else
      found.push_back(node);
  }
  return found;
}

bool is_free_sum(Node sum) { return sum->derived || (sum.is(Op::Add) && sum->sign != Sign::Unknown); }

Node sum_of(const std::vector<Signed>& terms) {
  Node sum = terms[0].magnitude.graph().constant(0);
  for (const auto& [term, negative] : terms)
    sum = negative ? sum - term : sum + term;
  return sum;
}

Node product_of(Graph& graph, const Nodes& factors) {
  Node product = graph.constant(1);
  for (const bool constants : {true, false})
    for (const Node factor : factors)
      if (factor.is(Op::Constant) == constants)
        product = product * factor;
  return product;
}

Nodes replace_deeply(const Nodes& roots, const NodeMap<Node>& replacements) {
  if (replacements.empty())
    return roots;
  NodeMap<Node> image;
  // A node can turn up inside its own replacement, through another's; there it stays as it is.
  NodeSet open;
  struct Task {
    Node node;
    enum { Enter, Replace, Rebuild } step;
  };
  std::vector<Task> tasks;
  for (const Node root : reversed(roots))
    tasks.push_back({root, Task::Enter});
  while (!tasks.empty()) {
    const auto [node, step] = tasks.back();
    tasks.pop_back();
    if (image.contains(node))
      continue;
    const auto replacement = replacements.find(node);
    if (step == Task::Enter && replacement != replacements.end() && open.insert(node).second) {
      tasks.insert(tasks.end(), {{node, Task::Replace}, {replacement->second, Task::Enter}});
    } else if (step == Task::Enter) {
      tasks.push_back({node, Task::Rebuild});
      for (const Node operand : reversed(node->operands))
        tasks.push_back({operand, Task::Enter});
    } else {
      Nodes operands;
      if (step == Task::Rebuild)
        for (const Node operand : node->operands)
          operands.push_back(image.at(operand));
      const Node found = step == Task::Replace ? image.at(replacement->second) : rebuild(node, operands);
      node.graph().name(found, node.graph().name_of(node));
      image.emplace(node, found);
    }
  }
  Nodes images;
  for (const Node root : roots)
    images.push_back(image.at(root));
  return images;
}

} // namespace flx::kernel
