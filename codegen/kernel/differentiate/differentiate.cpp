#include "codegen/kernel/differentiate/differentiate.hpp"

#include "codegen/kernel/differentiate/elimination.hpp"
#include "codegen/kernel/differentiate/mend.hpp"
#include "codegen/kernel/differentiate/partials.hpp"
#include "codegen/kernel/differentiate/singularities.hpp"
#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/domain.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace flx::kernel {
namespace {

Seeds unit_seeds(const Nodes& variables) {
  Seeds seeds;
  for (const Node variable : variables)
    seeds.emplace_back(variable, SparseRow{{seeds.size(), {1}}});
  return seeds;
}

Nodes dense(Graph& graph, const std::vector<SparseRow>& rows, std::size_t columns) {
  const Graph::Deriving deriving(graph, true);
  check_cells(static_cast<double>(rows.size() * columns));
  Nodes entries(rows.size() * columns, graph.constant(0));
  for (std::size_t row = 0; row < rows.size(); ++row)
    for (const auto& [column, weight] : rows[row])
      entries[row * columns + column] = weight.guarded_value(graph);
  return entries;
}

Nodes by_chain_rule(const Nodes& outputs, const Nodes& variables) {
  if (outputs.empty() || variables.empty())
    return {};
  return dense(outputs[0].graph(), accumulate(outputs, unit_seeds(variables), variables.size()),
               variables.size());
}

/// For the nodes that are `infinity` in some case, as a divergent integral is, the condition for that.
NodeMap<Node> infinite_cases(const Nodes& outputs) {
  Graph& graph = outputs[0].graph();
  NodeMap<Node> cases;
  const auto of = [&](Node node) { return cases.contains(node) ? cases.at(node) : graph.boolean(false); };
  for (const Node node : reachable(outputs)) {
    if (node.is(Op::Infinity))
      cases.emplace(node, graph.boolean(true));
    else if (cases.empty() || node->type != Type::Real)
      continue;
    else if (node.is(Op::Select))
      cases.emplace(node, select(node[0], of(node[1]), of(node[2])));
    else if (node.is(Op::Negate) || node.is(Op::Divide))
      cases.emplace(node, of(node[0]));
    else if (is_sum(node) || node.is(Op::Multiply))
      cases.emplace(node, either(of(node[0]), of(node[1])));
  }
  return cases;
}

/// Makes each output's share of the entries NaN where that output is NaN or `infinity`.
Nodes within_domains(const Nodes& outputs, Nodes entries) {
  const NodeMap<Node> infinite = entries.empty() ? NodeMap<Node>() : infinite_cases(outputs);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Node output = outputs[i * outputs.size() / entries.size()];
    entries[i] = where_defined(output, entries[i]);
    if (infinite.contains(output))
      entries[i] = only_if(negation(infinite.at(output)), entries[i]);
  }
  return entries;
}

/// Edge pushing: a reverse sweep that carries one triangle of the second derivatives (Gower and Mello,
/// "A new framework for the computation of Hessians", 2012).
class EdgePusher {
public:
  EdgePusher(Node output, const Nodes& variables)
      : graph_(output.graph()),
        linear_(linearize({output}, unit_seeds(variables), variables.size(), Quotients::Whole)),
        adjoints_(linear_.edges.size()), triangle_(linear_.edges.size()) {}

  /// Nothing when the graph has a tuple, or the sweep takes more than `step_limit` steps.
  std::optional<std::vector<SparseRow>> run(std::size_t step_limit) {
    adjoints_.back() = {1};
    for (std::size_t vertex = linear_.edges.size(); vertex-- > linear_.inputs;) {
      const Node node = linear_.nodes[vertex];
      if ((node && node.is(Op::Result)) || steps_ > step_limit)
        return std::nullopt;
      push(vertex);
      if (node)
        add_curvature(vertex, node);
      for (const auto& [source, weight] : linear_.edges[vertex])
        adjoints_[source] = add(graph_, adjoints_[source], adjoints_[vertex] * weight);
    }
    triangle_.resize(linear_.inputs);
    return triangle_;
  }

private:
  void add_entry(std::size_t a, std::size_t b, const Weight& weight) {
    ++steps_;
    Weight& entry = triangle_[std::max(a, b)][std::min(a, b)];
    entry = add(graph_, entry, weight);
  }

  void push(std::size_t vertex) {
    const SparseRow& edges = linear_.edges[vertex];
    for (const auto& [other, entry] : std::exchange(triangle_[vertex], {}))
      for (const auto& [source, weight] : edges) {
        const Weight pushed = entry * weight;
        if (other != vertex)
          add_entry(source, other, source == other ? Weight{2} * pushed : pushed);
        else
          for (auto second = edges.find(source); second != edges.end(); ++second)
            add_entry(source, second->first, pushed * second->second);
      }
  }

  /// Adds the operation's own second derivatives, found by differentiating a copy of it twice.
  void add_curvature(std::size_t vertex, Node node) {
    if (!node.is(Op::Multiply) && !node.is(Op::Divide) && !node.is(Op::Power) && !node.is(Op::Apply))
      return;
    std::vector<std::size_t> sources;
    for (const auto& [source, weight] : linear_.edges[vertex])
      sources.push_back(source);
    if (node.is(Op::Multiply)) {
      if (!sources.empty() && (node[0] == node[1] || sources.size() == 2))
        add_entry(sources[0], sources.back(), Weight{node[0] == node[1] ? 2 : 1} * adjoints_[vertex]);
      return;
    }
    Nodes variables;
    Nodes values;
    Nodes operands = node->operands;
    for (const std::size_t source : sources) {
      values.push_back(linear_.nodes[source]);
      variables.push_back(graph_.variable(Type::Real, "", values.back()->sign));
      std::replace(operands.begin(), operands.end(), values.back(), variables.back());
    }
    const Nodes slopes = by_chain_rule({rebuild(node, operands)}, variables);
    const Nodes curvature = substitute(by_chain_rule(slopes, variables), variables, values);
    for (std::size_t i = 0; i < sources.size(); ++i)
      for (std::size_t j = 0; j <= i; ++j)
        add_entry(sources[i], sources[j], adjoints_[vertex] * Weight::of(curvature[i * sources.size() + j]));
  }

  Graph& graph_;
  LinearGraph linear_;
  std::vector<Weight> adjoints_;
  std::vector<SparseRow> triangle_;
  std::size_t steps_ = 0;
};

Nodes mirrored(Graph& graph, const std::vector<SparseRow>& lower) {
  const std::size_t size = lower.size();
  Nodes entries = dense(graph, lower, size);
  for (std::size_t row = 0; row < size; ++row)
    for (std::size_t column = row + 1; column < size; ++column)
      entries[row * size + column] = entries[column * size + row];
  return entries;
}

} // namespace

Nodes jacobian(const Nodes& outputs, const Nodes& variables) {
  if (outputs.empty() || variables.empty())
    return {};
  return mended(outputs, variables, within_domains(outputs, by_chain_rule(outputs, variables)));
}

Nodes regular_jacobian(const Nodes& outputs, const Nodes& variables) {
  Nodes entries = within_domains(outputs, by_chain_rule(outputs, variables));
  const std::vector<Singularities> singularities = singularities_of(outputs, variables);
  for (std::size_t i = 0; i < entries.size(); ++i)
    entries[i] = only_if(negation(singularities[i / variables.size()].patch), entries[i]);
  return entries;
}

Nodes hessian(Node output, const Nodes& variables) {
  Graph& graph = output.graph();
  const Graph::Deriving deriving(graph, true);
  const Seeds seeds = unit_seeds(variables);
  const Nodes gradient = by_chain_rule({output}, variables);
  const std::size_t size = reachable(gradient).size();

  Nodes entries;
  const auto pushed = EdgePusher(output, variables).run(8 * size * (variables.size() + 1));
  if (pushed)
    entries = mirrored(graph, *pushed);
  // No other method could do much better than a few operations for each of the gradient's.
  if (!pushed || size < 400 || cost_of(entries) > 3 * cost_of(gradient)) {
    const auto in_lower_triangle = [](std::size_t row, std::size_t column) { return column <= row; };
    Nodes other = mirrored(graph, accumulate(gradient, seeds, variables.size(), in_lower_triangle));
    if (!pushed || cost_of(other) < cost_of(entries))
      entries = std::move(other);
  }
  const Nodes slopes = mended({output}, variables, within_domains({output}, gradient));
  return mended(slopes, variables, within_domains({output}, entries));
}

} // namespace flx::kernel
