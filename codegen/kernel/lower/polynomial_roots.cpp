#include "codegen/kernel/lower/polynomial_roots.hpp"

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"

namespace flx::kernel {
namespace {

constexpr int cost = 2000;

/// By the implicit function theorem.
Nodes root_partials(Node root) {
  Graph& graph = root.graph();
  Node slope = graph.constant(0);
  for (std::size_t power = root->operands.size() - 2; power > 0; --power)
    slope = slope * root + static_cast<std::int64_t>(power) * root[power + 1];
  Nodes partials{graph.constant(0), -1 / slope};
  while (partials.size() < root->operands.size())
    partials.push_back(partials.back() * root);
  return partials;
}

Nodes count_partials(Node count) { return Nodes(count->operands.size(), count.graph().constant(0)); }

} // namespace

Node ranked_root(Node rank, Nodes coefficients) {
  static const Primitive function{"ranked_root", "polynomial_roots", cost, root_partials};
  coefficients.insert(coefficients.begin(), rank);
  return kernel::apply(function, coefficients);
}

Node root_count(const Nodes& coefficients) {
  static const Primitive function{"root_count", "polynomial_roots", cost, count_partials};
  return kernel::apply(function, coefficients);
}

} // namespace flx::kernel
