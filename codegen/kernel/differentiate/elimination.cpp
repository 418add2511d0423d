#include "codegen/kernel/differentiate/elimination.hpp"

#include "codegen/kernel/differentiate/order.hpp"
#include "codegen/kernel/differentiate/partials.hpp"
#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"
#include "runtime/support/limits.hpp"

#include <set>

namespace flx::kernel {
namespace {

void add_edge(Graph& graph, SparseRow& row, std::size_t source, const Weight& weight) {
  Weight& sum = row[source];
  sum = add(graph, sum, weight);
}

/// The dependents of the seeds that a derivative flows back to from the outputs, with their partials.
std::map<Node, std::vector<Partial>> active_partials(const Nodes& outputs, const Seeds& seeds) {
  Nodes variables;
  for (const auto& [variable, row] : seeds)
    variables.push_back(variable);
  const Nodes order = reachable(outputs);
  const NodeSet active = dependents(order, variables);
  NodeSet needed(outputs.begin(), outputs.end());
  std::map<Node, std::vector<Partial>> found;
  for (const Node node : reversed(order)) {
    if (node->type != Type::Real || !active.contains(node) || !needed.contains(node))
      continue;
    for (const Partial& partial : found[node] = partials_of(node, active))
      needed.insert(partial.source);
  }
  return found;
}

std::vector<SparseRow> eliminate(Graph& graph, LinearGraph linear, const std::vector<std::size_t>& order) {
  std::vector<SparseRow>& edges = linear.edges;
  std::vector<std::set<std::size_t>> users(edges.size());
  for (std::size_t vertex = 0; vertex < edges.size(); ++vertex)
    for (const auto& [source, weight] : edges[vertex])
      users[source].insert(vertex);
  for (const std::size_t vertex : order) {
    spend(users[vertex].size() * edges[vertex].size());
    for (const std::size_t user : users[vertex]) {
      const Weight outer = edges[user].extract(vertex).mapped();
      for (const auto& [source, inner] : edges[vertex]) {
        add_edge(graph, edges[user], source, outer * inner);
        users[source].insert(user);
      }
    }
    for (const auto& [source, weight] : edges[vertex])
      users[source].erase(vertex);
    edges[vertex].clear();
  }
  return {edges.end() - static_cast<std::ptrdiff_t>(linear.outputs), edges.end()};
}

} // namespace

LinearGraph linearize(const Nodes& outputs, const Seeds& seeds, std::size_t inputs, Quotients quotients) {
  Graph& graph = outputs[0].graph();
  LinearGraph linear{inputs, outputs.size(), std::vector<SparseRow>(inputs), Nodes(inputs)};
  const NodeMap<SparseRow> seed_of(seeds.begin(), seeds.end());
  NodeMap<std::size_t> vertex_of;
  const auto add_vertex = [&](Node node, SparseRow row) {
    linear.edges.push_back(std::move(row));
    linear.nodes.push_back(node);
    return linear.edges.size() - 1;
  };
  for (const auto& [node, partials] : active_partials(outputs, seeds)) {
    SparseRow row = node.is(Op::Variable) ? seed_of.at(node) : SparseRow();
    if (quotients == Quotients::InTwoSteps && node.is(Op::Divide) && partials.size() == 2) {
      // (da - q db) / b, which lets an order multiply by the reciprocal once.
      add_edge(graph, row, vertex_of.at(node[0]), {1});
      add_edge(graph, row, vertex_of.at(node[1]), Weight::of(-node));
      row = {{add_vertex({}, row), partials[0].weight}};
    } else if (quotients == Quotients::InTwoSteps && is_applied(node, Math::Log) && node[0].is(Op::Divide)) {
      // da/a - db/b
      for (const std::size_t side : {0, 1})
        if (vertex_of.contains(node[0][side]))
          add_edge(graph, row, vertex_of.at(node[0][side]),
                   Weight::of(with_sign(1 / node[0][side], side == 1)));
    } else {
      for (const Partial& partial : partials)
        add_edge(graph, row, vertex_of.at(partial.source), partial.weight);
    }
    vertex_of.emplace(node, add_vertex(node, std::move(row)));
  }
  for (const Node output : outputs)
    add_vertex({}, vertex_of.contains(output) ? SparseRow{{vertex_of.at(output), {1}}} : SparseRow());
  return linear;
}

std::vector<SparseRow> accumulate(const Nodes& outputs, const Seeds& seeds, std::size_t inputs,
                                  bool (*wanted)(std::size_t, std::size_t)) {
  if (outputs.empty())
    return {};
  Graph& graph = outputs[0].graph();
  const Graph::Deriving deriving(graph, true);
  const LinearGraph linear = linearize(outputs, seeds, inputs, Quotients::InTwoSteps);
  std::vector<SparseRow> best;
  std::size_t best_cost = 0;
  for (const auto& order : promising_orders(linear)) {
    std::vector<SparseRow> rows = eliminate(graph, linear, order);
    Nodes roots = outputs;
    for (std::size_t row = 0; row < rows.size(); ++row)
      for (const auto& [column, weight] : rows[row])
        if (wanted == nullptr || wanted(row, column))
          roots.push_back(weight.guarded_value(graph));
    const std::size_t cost = cost_of(roots);
    if (best.empty() || cost < best_cost) {
      best = std::move(rows);
      best_cost = cost;
    }
  }
  return best;
}

} // namespace flx::kernel
