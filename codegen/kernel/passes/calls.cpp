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
    if (node.is(Op::Result) && node[0].is(Op::Call) && node[0]->routine->kind != Routine::Kind::Function)
      live[node[0]].insert(node->index);
  if (live.empty())
    return roots;
  return rewrite(roots, [&](Node node, const Nodes& operands) {
    if (node.is(Op::Result) && live.contains(node[0])) {
      const std::set<std::size_t>& kept = live.at(node[0]);
      return result(operands[0], static_cast<std::size_t>(std::distance(kept.begin(), kept.find(node->index))));
    }
    if (!live.contains(node))
      return Node();
    Routine& routine = node.graph().routine(node->routine->kind, "");
    routine = *node->routine;
    const bool is_loop = routine.kind == Routine::Kind::Loop;
    if (is_loop) {
      add_needed_state(routine, live.at(node));
      keep_state(routine, live.at(node));
    }
    const std::ptrdiff_t bounds = is_loop ? 0 : 2;
    set_body(routine, substitute(body_of(routine), routine.parameters, Nodes(operands.begin() + 1, operands.end())));
    routine.parameters.resize(static_cast<std::size_t>(bounds));
    Nodes arguments(operands.begin() + 1, operands.begin() + 1 + bounds);
    for (const Node argument : capture(routine))
      arguments.push_back(argument);
    set_body(routine, optimize_body(body_of(routine)));
    return call(routine, operands[0], arguments);
  });
}

} // namespace flx::kernel
