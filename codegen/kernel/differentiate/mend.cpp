#include "codegen/kernel/differentiate/mend.hpp"

#include "codegen/kernel/differentiate/differentiate.hpp"
#include "codegen/kernel/differentiate/partials.hpp"
#include "codegen/kernel/differentiate/singularities.hpp"
#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

/// A series for each node and a number for each entry lie on the stack.
constexpr std::size_t most_nodes = 3'000;
constexpr std::size_t most_entries = 20'000;

/// Whether it is computed in a way that does not carry over to series.
bool is_opaque(Node node) {
  if (node.is(Op::Apply))
    return !node->primitive->pattern.empty();
  return node.is(Op::Result) && node[0].is(Op::Call) &&
         (node[0]->routine->kind == Routine::Kind::Integral || node[0]->routine->kind == Routine::Kind::Root);
}

/// An opaque node to first order about the point, given what its operands have become.
Node tangent_of(Node node, const Nodes& operands, const NodeSet& active) {
  const bool is_result = node.is(Op::Result);
  const Nodes& before = is_result ? node[0]->operands : node->operands;
  const Nodes& after = is_result ? operands[0]->operands : operands;
  // A call that was not made at the point tells nothing.
  Node tangent = is_result ? node + apply(Math::SecondOrder, indicator(negation(before[0]))) : node;
  for (const Partial& partial : partials_of(node, active)) {
    const auto position = std::find(before.begin(), before.end(), partial.source) - before.begin();
    const Node step = after[static_cast<std::size_t>(position)] - partial.source;
    tangent = tangent + partial.weight.guarded_value(node.graph()) * step + apply(Math::SecondOrder, step);
  }
  return tangent;
}

/// A root to a higher order than its tangent gives: each step of the chord method gains one.
Node refined_root(Node node, Node moved_call) {
  const Routine& routine = *node[0]->routine;
  const auto at = [&](Node formula, Node called, Node root) {
    Nodes variables = routine.parameters;
    Nodes values(called->operands.begin() + 1, called->operands.end());
    variables.push_back(routine.locals[0]);
    values.push_back(root);
    return substitute({formula}, variables, values)[0];
  };
  const Node slope = at(jacobian(routine.outputs, routine.locals)[0], node[0], node);
  const Node rounding = at(routine.outputs[0], node[0], node);
  Node root = node + apply(Math::SecondOrder, indicator(negation(node[0][0])));
  for (int step = 0; step < 3; ++step)
    root = root - (at(routine.outputs[0], moved_call, root) - rounding) / slope;
  return root + apply(Math::SecondOrder, apply(Math::SecondOrder, root - node));
}

bool can_run_on_series(const Routine& routine) {
  Nodes roots = routine.outputs;
  for (const Routine* called : called_routines(routine.outputs))
    for (const Node node : called->kind == Routine::Kind::Slopes ? Nodes() : body_of(*called))
      roots.push_back(node);
  const Nodes nodes = reachable(roots);
  return nodes.size() <= most_nodes && std::none_of(nodes.begin(), nodes.end(), is_opaque);
}

/// The routine that gives the Jacobian by series, and its arguments. None if there can be no such routine.
std::pair<Routine*, Nodes> slopes_routine(const Nodes& outputs, const Nodes& variables) {
  if (outputs.size() * variables.size() > most_entries)
    return {};
  Graph& graph = outputs[0].graph();
  Routine& routine = graph.routine(Routine::Kind::Slopes, "nearby");
  routine.varied = variables.size();
  Nodes arguments = outputs;
  arguments.insert(arguments.end(), variables.begin(), variables.end());
  while (routine.parameters.size() < arguments.size())
    routine.parameters.push_back(graph.variable(Type::Real, ""));
  NodeMap<Node> moved;
  for (std::size_t i = outputs.size(); i < arguments.size(); ++i)
    moved.emplace(arguments[i], routine.parameters[i]);
  const NodeSet active = dependents(reachable(outputs), variables);
  routine.outputs = rewrite(outputs, [&](Node node, const Nodes& operands) {
    if (moved.contains(node))
      return moved.at(node);
    if (!is_opaque(node) || !active.contains(node))
      return Node();
    const bool is_root = node.is(Op::Result) && node[0]->routine->kind == Routine::Kind::Root;
    return is_root ? refined_root(node, operands[0]) : tangent_of(node, operands, active);
  });
  for (const Node argument : capture(routine))
    arguments.push_back(argument);
  return {can_run_on_series(routine) ? &routine : nullptr, arguments};
}

} // namespace

Nodes mended(const Nodes& outputs, const Nodes& variables, Nodes entries) {
  Graph& graph = outputs[0].graph();
  const std::size_t columns = variables.size();
  const std::vector<Singularities> singularities = singularities_of(outputs, variables);
  Nodes doubtful;
  Node is_singular = graph.boolean(false);
  Node is_wanted = graph.boolean(false);
  std::vector<std::pair<std::size_t, Node>> rows;
  Nodes failures(entries.size(), graph.boolean(false));
  for (std::size_t row = 0; row < outputs.size(); ++row) {
    const auto [patch, branch_point] = singularities[row];
    if (is_false(patch) && is_false(branch_point))
      continue;
    const Nodes sources = reachable({outputs[row]});
    Node row_fails = graph.boolean(false);
    for (std::size_t at = row * columns; at < (row + 1) * columns; ++at) {
      if (!std::binary_search(sources.begin(), sources.end(), variables[at % columns]))
        continue;
      const bool may_fail = !is_false(branch_point) && entries[at]->may_fail;
      failures[at] = may_fail ? either(patch, negation(is_number(entries[at]))) : patch;
      row_fails = either(row_fails, failures[at]);
    }
    if (is_false(row_fails))
      continue;
    rows.emplace_back(row, patch);
    doubtful.push_back(outputs[row]);
    is_singular = either(is_singular, either(patch, branch_point));
    is_wanted = either(is_wanted, row_fails);
  }
  if (rows.empty())
    return entries;

  const auto [routine, arguments] = slopes_routine(doubtful, variables);
  const Node slopes = routine != nullptr ? call(*routine, both(is_singular, is_wanted), arguments) : Node();
  std::size_t index = 0;
  for (const auto& [row, patch] : rows)
    for (std::size_t at = row * columns; at < (row + 1) * columns; ++at, ++index) {
      if (is_false(failures[at]))
        continue;
      entries[at] = slopes ? mend(entries[at], result(slopes, index), is_singular, failures[at])
                           : only_if(negation(patch), entries[at]);
    }
  return entries;
}

} // namespace flx::kernel
