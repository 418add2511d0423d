// Derivatives of calls. A loop or a recursive function is extended to carry its derivatives forward, which
// needs no tape and so no allocation.

#include "codegen/kernel/differentiate/differentiate.hpp"
#include "codegen/kernel/differentiate/elimination.hpp"
#include "codegen/kernel/differentiate/partials.hpp"
#include "codegen/kernel/differentiate/singularities.hpp"
#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"

#include <algorithm>
#include <set>

namespace flx::kernel {
namespace {

using Indices = std::vector<std::size_t>;

Nodes chosen(const Nodes& nodes, const Indices& indices) {
  Nodes found;
  for (const std::size_t index : indices)
    found.push_back(nodes[index]);
  return found;
}

Nodes arguments_of(Node called) { return {called->operands.begin() + 1, called->operands.end()}; }

void extend_function(Routine& extension, const Nodes& variables) {
  const Nodes outputs = extension.outputs;
  // A function that is being lowered has no body yet.
  if (outputs.empty())
    throw NoNumericForm("'" + extension.name + "' is defined by its own derivative");
  int next = static_cast<int>(outputs.size());
  extension.derivatives.assign(outputs.size(), std::vector<Routine::Slot>(variables.size()));
  for (auto& slots : extension.derivatives)
    for (Routine::Slot& slot : slots)
      slot.value = next++;
  const Nodes entries = regular_jacobian(outputs, variables);
  extension.outputs.insert(extension.outputs.end(), entries.begin(), entries.end());
}

/// Adds to a loop's state the derivatives of that state by some of the parameters.
class LoopExtender {
public:
  LoopExtender(Routine& loop, const Nodes& variables)
      : loop_(loop), graph_(variables[0].graph()), variables_(variables), state_(loop.locals),
        steps_(loop.outputs) {
    for (const Node variable : variables)
      parameter_seeds_.emplace_back(variable, SparseRow{{parameter_seeds_.size(), {1}}});
  }

  void run() {
    const auto initial = accumulate(loop_.initial, parameter_seeds_, variables_.size());
    const Nodes initial_domains = away_from_patches(loop_.initial);
    const Nodes domains = away_from_patches(steps_);
    const auto tangents = make_tangents(needs_guards(initial));
    const auto next = step(tangents);
    loop_.derivatives.assign(state_.size(), std::vector<Routine::Slot>(variables_.size()));
    for (std::size_t i = 0; i < state_.size(); ++i)
      for (const auto& [j, tangent] : tangents[i]) {
        const Weight first = initial[i].contains(j) ? initial[i].at(j) : Weight();
        const Weight later = next[i].contains(j) ? next[i].at(j) : Weight();
        loop_.derivatives[i][j].value =
            carry(tangent.factor, only_if(initial_domains[i], first.guarded_value(graph_)),
                  only_if(domains[i], later.guarded_value(graph_)));
        if (tangent.guard)
          loop_.derivatives[i][j].guard =
              carry(tangent.guard, either(negation(initial_domains[i]), counts(first)),
                    either(negation(domains[i]), counts(later)));
      }
  }

private:
  /// A derivative that passes a patch becomes NaN, for the caller to mend.
  Nodes away_from_patches(const Nodes& outputs) const {
    Nodes varying = variables_;
    for (std::size_t i = 0; i < state_.size(); ++i)
      if (!sparsity_[i].empty())
        varying.push_back(state_[i]);
    Nodes conditions;
    for (const Singularities& found : singularities_of(outputs, varying))
      conditions.push_back(negation(found.patch));
    return conditions;
  }

  Node counts(const Weight& weight) {
    return weight.guard && !weight.is_zero() ? weight.guard : graph_.boolean(!weight.is_zero());
  }

  int carry(Node variable, Node initial, Node next) {
    loop_.locals.push_back(variable);
    loop_.initial.push_back(initial);
    loop_.outputs.push_back(next);
    return static_cast<int>(loop_.locals.size()) - 1;
  }

  /// The variables that each part of the state can come to depend on.
  std::vector<std::set<std::size_t>> sparsity() const {
    std::vector<std::set<std::size_t>> found(state_.size());
    const Nodes order = reachable(body_of(loop_));
    for (std::size_t j = 0; j < variables_.size(); ++j) {
      Nodes sources{variables_[j]};
      for (std::size_t known = 0; known != sources.size();) {
        known = sources.size();
        const NodeSet active = dependents(order, sources);
        for (std::size_t i = 0; i < state_.size(); ++i)
          if (state_[i]->type == Type::Real &&
              (active.contains(steps_[i]) || active.contains(loop_.initial[i])) && found[i].insert(j).second)
            sources.push_back(state_[i]);
      }
    }
    return found;
  }

  std::vector<SparseRow> make_tangents(bool guarded) {
    std::vector<SparseRow> tangents(state_.size());
    for (std::size_t i = 0; i < state_.size(); ++i)
      for (const std::size_t j : sparsity_[i]) {
        const std::string name = "d_" + graph_.name_of(state_[i]);
        tangents[i][j] = {1, graph_.state(Type::Real, name),
                          guarded ? graph_.variable(Type::Boolean, "has_" + name) : Node()};
      }
    return tangents;
  }

  std::vector<SparseRow> step(const std::vector<SparseRow>& tangents) const {
    Seeds seeds = parameter_seeds_;
    for (std::size_t i = 0; i < state_.size(); ++i)
      if (!tangents[i].empty())
        seeds.emplace_back(state_[i], tangents[i]);
    return accumulate(steps_, seeds, variables_.size());
  }

  /// Whether a derivative may be the zero of an untaken branch, or a zero that meets a division.
  bool needs_guards(const std::vector<SparseRow>& initial) {
    const auto tangents = make_tangents(false);
    Nodes values;
    for (const auto& rows : {initial, step(tangents)})
      for (const SparseRow& row : rows)
        for (const auto& [j, weight] : row) {
          if (weight.guard)
            return true;
          values.push_back(weight.value(graph_));
        }
    const Nodes order = reachable(values);
    const NodeSet from_state = dependents(order, state_);
    return std::any_of(order.begin(), order.end(), [&](Node node) {
      return (node.is(Op::Select) && is_zero(node[1]) != is_zero(node[2])) ||
             ((node.is(Op::Divide) || node.is(Op::Power)) && from_state.contains(node->operands.back()));
    });
  }

  Routine& loop_;
  Graph& graph_;
  Nodes variables_;
  Nodes state_;
  Nodes steps_;
  Seeds parameter_seeds_;
  std::vector<std::set<std::size_t>> sparsity_ = sparsity();
};

Routine& extension_of(Routine& routine, const Indices& indices, Graph& graph) {
  for (const auto& [known, extension] : routine.extensions)
    if (known == indices)
      return *extension;
  Routine& extension = graph.routine(routine.kind, "");
  extension = routine;
  extension.extends = &routine;
  extension.extensions.clear();
  routine.extensions.emplace_back(indices, &extension);
  const Nodes variables = chosen(routine.parameters, indices);
  if (routine.kind == Routine::Kind::Loop)
    LoopExtender(extension, variables).run();
  else
    extend_function(extension, variables);
  return extension;
}

std::vector<Partial> extension_partials(Node node, const Indices& indices) {
  const Node called = node[0];
  Routine& extension = extension_of(*called->routine, indices, node.graph());
  const Node extended = call(extension, called[0], arguments_of(called));
  std::vector<Partial> partials;
  for (std::size_t j = 0; j < indices.size(); ++j) {
    const Routine::Slot slot = extension.derivatives[node->index][j];
    if (slot.value >= 0)
      partials.push_back(
          {called[indices[j] + 1],
           {1, result(extended, slot.value), slot.guard >= 0 ? result(extended, slot.guard) : Node()}});
  }
  return partials;
}

/// Something in terms of a routine's parameters and its variable, at one value of that variable.
Nodes evaluated_at(const Nodes& formulas, Node called, Node value) {
  Nodes variables = called->routine->parameters;
  Nodes values = arguments_of(called);
  variables.push_back(called->routine->locals[0]);
  values.push_back(value);
  return substitute(formulas, variables, values);
}

/// Leibniz's rule misses a jump that moves with the parameter.
void require_continuity(const Routine& integral, Node parameter) {
  const Nodes order = reachable(integral.outputs);
  const NodeSet moving = dependents(order, {parameter});
  const NodeSet varying = dependents(order, integral.locals);
  for (const Node node : order) {
    const bool is_step = is_applied(node, Math::Floor) || is_applied(node, Math::Modulo);
    const Node edge = node.is(Op::Select) ? node[0] : node;
    if ((!is_step && !node.is(Op::Select)) || !moving.contains(edge) || !varying.contains(edge))
      continue;
    const bool is_kink =
        !is_step &&
        (node[2].is(Op::Undefined) || edge.is(Op::Equal) ||
         (edge.is(Op::LessEqual) && std::minmax({edge[0], edge[1]}) == std::minmax({node[1], node[2]})));
    if (!is_kink)
      throw NoNumericForm("it differentiates an integral whose integrand may jump at a moving place");
  }
}

std::vector<Partial> integral_partials(Node node, const Indices& indices) {
  const Node called = node[0];
  const Routine& integral = *called->routine;
  std::vector<Partial> partials;
  for (const std::size_t index : indices) {
    const Node argument = called[index + 1];
    if (index < 2) {
      const Node height = evaluated_at(integral.outputs, called, argument)[0];
      partials.push_back({argument, Weight::of(with_sign(height, index == 0))});
      continue;
    }
    require_continuity(integral, integral.parameters[index]);
    Routine& slope = node.graph().routine(integral.kind, "");
    slope = integral;
    slope.outputs = jacobian(integral.outputs, {integral.parameters[index]});
    if (!is_zero(slope.outputs[0]))
      partials.push_back({argument, Weight::of(result(call(slope, called[0], arguments_of(called)), 0))});
  }
  return partials;
}

/// By the implicit function theorem.
std::vector<Partial> root_partials(Node node, const Indices& indices) {
  const Node called = node[0];
  Nodes variables = chosen(called->routine->parameters, indices);
  variables.push_back(called->routine->locals[0]);
  const Nodes slopes = evaluated_at(jacobian(called->routine->outputs, variables), called, node);
  std::vector<Partial> partials;
  partials.reserve(indices.size());
  for (std::size_t j = 0; j < indices.size(); ++j)
    partials.push_back({called[indices[j] + 1], Weight::of(-slopes[j] / slopes.back())});
  return partials;
}

} // namespace

std::vector<Partial> call_partials(Node node, const NodeSet& active) {
  const Node called = node[0];
  Indices indices;
  for (std::size_t i = 1; i < called->operands.size(); ++i)
    if (called[i]->type == Type::Real && active.contains(called[i]))
      indices.push_back(i - 1);
  if (indices.empty())
    return {};
  if (called->routine->kind == Routine::Kind::Integral)
    return integral_partials(node, indices);
  if (called->routine->kind == Routine::Kind::Root)
    return root_partials(node, indices);
  return extension_partials(node, indices);
}

} // namespace flx::kernel
