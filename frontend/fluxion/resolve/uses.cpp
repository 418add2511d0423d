#include "frontend/fluxion/resolve/uses.hpp"

#include "frontend/tree/walk.hpp"

#include <algorithm>

namespace flx::frontend::fluxion {
namespace {

/// Those that are read, or that name the variable of a transformation.
std::set<const Local*> needed_locals(const Node& formula) {
  std::set<const Local*> needed;
  for_each_node(formula, [&](const Node& node) {
    if (node.kind == NodeKind::Local || node.kind == NodeKind::Subject)
      needed.insert(node.locals.begin(), node.locals.end());
  });
  return needed;
}

} // namespace

Uses::Uses(const Node& formula) {
  for (std::vector pending{&formula}; !pending.empty();) {
    const Node* next = pending.back();
    pending.pop_back();
    for_each_node(*next, [&](const Node& node) {
      if (node.global != nullptr)
        globals.insert(node.global->name);
      if (node.kind == NodeKind::Local && locals.insert(node.locals[0]).second &&
          node.locals[0]->definition != nullptr)
        pending.push_back(node.locals[0]->definition);
    });
  }
}

const Node* recomputing_wheres(const Node* formula, const std::vector<const Local*>& varied,
                               const std::vector<const Local*>& in_scope, Program& program) {
  if (varied.empty())
    return formula;
  std::set<const Local*> needed = needed_locals(*formula);
  for (auto local = in_scope.rbegin(); local != in_scope.rend(); ++local)
    if ((*local)->definition != nullptr && needed.contains(*local))
      needed.merge(needed_locals(*(*local)->definition));
  std::set<const Local*> changed(varied.begin(), varied.end());
  std::vector<const Local*> locals;
  std::vector<const Node*> children;
  for (const Local* local : in_scope) {
    if (local->definition == nullptr || !needed.contains(local) || changed.contains(local))
      continue;
    const std::set<const Local*> read = needed_locals(*local->definition);
    if (std::none_of(read.begin(), read.end(), [&](const Local* other) { return changed.contains(other); }))
      continue;
    changed.insert(local);
    locals.push_back(local);
    children.push_back(local->definition);
  }
  if (locals.empty())
    return formula;
  children.push_back(formula);
  Node& let = program.add_node(NodeKind::Let, formula->span, std::move(children));
  let.locals = std::move(locals);
  return &let;
}

} // namespace flx::frontend::fluxion
