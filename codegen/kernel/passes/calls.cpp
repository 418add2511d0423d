#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/passes/passes.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace flx::kernel {
namespace {

bool extends(const Routine* extension, const Routine* routine) {
  while (extension != nullptr && extension != routine)
    extension = extension->extends;
  return extension != nullptr;
}

/// Adds the state that the condition and the `live` state are computed from.
void add_needed_state(const Routine& loop, std::set<std::size_t>& live) {
  std::size_t known = 0;
  do {
    known = live.size();
    Nodes roots{loop.condition};
    for (const std::size_t index : live)
      roots.push_back(loop.outputs[index]);
    const Nodes needed = reachable(roots);
    for (std::size_t index = 0; index < loop.locals.size(); ++index)
      if (std::binary_search(needed.begin(), needed.end(), loop.locals[index]))
        live.insert(index);
  } while (known != live.size());
}

void keep_state(Routine& loop, const std::set<std::size_t>& live) {
  for (Nodes* list : {&loop.locals, &loop.initial, &loop.outputs}) {
    Nodes kept;
    for (const std::size_t index : live)
      kept.push_back((*list)[index]);
    *list = kept;
  }
}

/// The conditions under which `next` is the unchanged `state`, as a search for one way down its selects.
bool find_resting_case(Node next, Node state, NodeMap<Node>& outcomes, int depth = 0) {
  if (next == state || !next.is(Op::Select) || depth > 4)
    return next == state;
  for (const std::size_t side : {1, 2})
    if (find_resting_case(next[side], state, outcomes, depth + 1))
      return outcomes.emplace(next[0], next.graph().boolean(side == 1)).second;
  return false;
}

/// Ends a loop whose steps no longer change anything, as in `z -> if(|z| > 2, z, z^2 + c)`.
void stop_at_rest(Routine& loop) {
  NodeMap<Node> outcomes;
  if (loop.locals.empty() || !find_resting_case(loop.outputs[0], loop.locals[0], outcomes) ||
      outcomes.empty() || substitute(loop.outputs, outcomes) != loop.locals)
    return;
  Node rests = loop.condition.graph().boolean(true);
  for (const auto& [condition, outcome] : std::map<Node, Node>(outcomes.begin(), outcomes.end()))
    rests = both(rests, is_true(outcome) ? condition : negation(condition));
  if (!dependents(reachable({rests}), {loop.counter}).contains(rests) &&
      called_routines(loop.outputs).empty())
    loop.condition = both(loop.condition, negation(rests));
}

} // namespace

Nodes merge_calls(const Nodes& roots) {
  std::map<Nodes, std::vector<Routine*>> routines_by_operands;
  for (const Node node : reachable(roots))
    if (node.is(Op::Call))
      routines_by_operands[node->operands].push_back(node->routine);
  if (routines_by_operands.empty())
    return roots;
  return rewrite(roots, [&](Node node, const Nodes& operands) {
    if (!node.is(Op::Call))
      return Node();
    Routine* widest = node->routine;
    for (Routine* other : routines_by_operands.at(node->operands))
      if (extends(other, widest))
        widest = other;
    return call(*widest, operands[0], Nodes(operands.begin() + 1, operands.end()));
  });
}

Nodes specialize_routines(const Nodes& roots, Nodes (*optimize_body)(const Nodes&)) {
  NodeMap<std::set<std::size_t>> live;
  for (const Node node : reachable(roots))
    if (node.is(Op::Result) && node[0].is(Op::Call) && !node[0]->routine->is_function())
      live[node[0]].insert(node->index);
  if (live.empty())
    return roots;
  return rewrite(roots, [&](Node node, const Nodes& operands) {
    if (node.is(Op::Result) && live.contains(node[0])) {
      const std::set<std::size_t>& kept = live.at(node[0]);
      return result(operands[0],
                    static_cast<std::size_t>(std::distance(kept.begin(), kept.find(node->index))));
    }
    if (!live.contains(node))
      return Node();
    Routine& routine = node.graph().routine(node->routine->kind, "");
    routine = *node->routine;
    const bool is_loop = routine.kind == Routine::Kind::Loop;
    if (is_loop) {
      add_needed_state(routine, live.at(node));
      keep_state(routine, live.at(node));
      stop_at_rest(routine);
    }
    const std::ptrdiff_t bounds = is_loop ? 0 : 2;
    set_body(routine,
             substitute(body_of(routine), routine.parameters, Nodes(operands.begin() + 1, operands.end())));
    routine.parameters.resize(static_cast<std::size_t>(bounds));
    Nodes arguments(operands.begin() + 1, operands.begin() + 1 + bounds);
    for (const Node argument : capture(routine))
      arguments.push_back(argument);
    set_body(routine, optimize_body(body_of(routine)));
    return call(routine, operands[0], arguments);
  });
}

} // namespace flx::kernel
