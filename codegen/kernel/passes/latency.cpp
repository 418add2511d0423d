#include "codegen/kernel/passes/chains.hpp"
#include "codegen/kernel/passes/passes.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

/// When each value is ready on a processor with no limit on parallel work.
class Arrivals {
public:
  /// Recurses only through a chain that was just built, since the others are asked for in order.
  int of(Node node) {
    if (const auto found = times_.find(node); found != times_.end())
      return found->second;
    int latest = 0;
    for (const Node operand : node->operands)
      latest = std::max(latest, of(operand));
    return times_[node] = latest + cost_of(node);
  }

  void set(Node node, int time) { times_[node] = time; }

private:
  NodeMap<int> times_;
};

Node regrouped_sum(Node sum, const Chains& chains, Arrivals& arrivals) {
  std::vector<Signed> terms = chains.terms(sum, is_free_sum);
  if (terms.size() < 3)
    return sum;
  std::stable_sort(terms.begin(), terms.end(), [&](const Signed& left, const Signed& right) {
    return arrivals.of(left.magnitude) < arrivals.of(right.magnitude);
  });
  const Graph::Deriving as_before(sum.graph(), sum->derived);
  return sum_of(terms);
}

Node regrouped_product(Node product, const Chains& chains, Arrivals& arrivals) {
  Nodes factors = chains.factors(product);
  if (factors.size() < 3)
    return product;
  std::stable_sort(factors.begin(), factors.end(),
                   [&](Node left, Node right) { return arrivals.of(left) < arrivals.of(right); });
  return product_of(product.graph(), factors);
}

} // namespace

Nodes put_late_operands_last(const Nodes& roots) {
  const Chains chains(roots);
  const Nodes outermost = chains.outermost_sums(is_free_sum);
  const NodeSet sums(outermost.begin(), outermost.end());
  NodeSet inner_products;
  for (const Node node : chains.order())
    for (const Node operand : node->operands)
      if (node.is(Op::Multiply) && operand.is(Op::Multiply) && chains.is_private(operand))
        inner_products.insert(operand);

  Arrivals arrivals;
  NodeMap<Node> replacements;
  for (const Node node : chains.order()) {
    Node regrouped = node;
    if (sums.contains(node))
      regrouped = regrouped_sum(node, chains, arrivals);
    else if (node.is(Op::Multiply) && !inner_products.contains(node) && !chains.is_sensitive(node))
      regrouped = regrouped_product(node, chains, arrivals);
    if (arrivals.of(regrouped) < arrivals.of(node)) {
      arrivals.set(node, arrivals.of(regrouped));
      replacements.emplace(node, regrouped);
    }
  }
  return replace_deeply(roots, replacements);
}

} // namespace flx::kernel
