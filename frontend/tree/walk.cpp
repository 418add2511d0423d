#include "frontend/tree/walk.hpp"

#include "runtime/value/builtin.hpp"

#include <algorithm>
#include <unordered_set>

namespace flx::frontend {
namespace {

void visit_all(std::vector<const Node*> pending, FunctionRef<void(const Node&)> visit) {
  std::unordered_set<const Node*> seen;
  while (!pending.empty()) {
    const Node* node = pending.back();
    pending.pop_back();
    if (node == nullptr || (!node->children.empty() && !seen.insert(node).second))
      continue;
    visit(*node);
    for (const SubjectVariable& variable : node->variables)
      pending.push_back(variable.domain);
    pending.insert(pending.end(), node->children.rbegin(), node->children.rend());
  }
}

} // namespace

void for_each_node(const Node& root, FunctionRef<void(const Node&)> visit) { visit_all({&root}, visit); }

void for_each_node(const Statement& statement, FunctionRef<void(const Node&)> visit) {
  std::vector<const Node*> roots{statement.node, statement.condition};
  roots.insert(roots.end(), statement.domains.begin(), statement.domains.end());
  visit_all(std::move(roots), visit);
}

const Builtin* called_builtin(const Node& node) {
  const bool by_name = node.kind == NodeKind::Call && node.children.front()->kind == NodeKind::Constant;
  return by_name ? builtin_of(node.children.front()->value) : nullptr;
}

bool approximates(const Node& node) {
  static const Builtin* const approx = builtin_of(*find_builtin("approx"));
  const Builtin* builtin = called_builtin(node);
  return builtin != nullptr && builtin->run == approx->run &&
         builtin->arity.accepts(node.children.size() - 1);
}

void Reach::mark(const GlobalName& global) {
  if (has(global))
    return;
  reached_.resize(std::max(reached_.size(), global.index + 1));
  reached_[global.index] = true;
  order_.push_back(&global);
}

void Reach::add(const GlobalName& global) {
  mark(global);
  follow();
}

void Reach::add(const Statement& statement) {
  for_each_node(statement, [&](const Node& node) {
    if (node.global != nullptr)
      add(*node.global);
  });
}

void Reach::follow() {
  for (; followed_ < order_.size(); ++followed_)
    for (const Statement* definition : order_[followed_]->definitions) {
      for (const GlobalName* target : definition->targets)
        mark(*target);
      for_each_node(*definition, [&](const Node& node) {
        if (node.global != nullptr)
          mark(*node.global);
      });
    }
}

bool Reach::has_target_of(const Statement& statement) const {
  return std::any_of(statement.targets.begin(), statement.targets.end(),
                     [&](const GlobalName* target) { return has(*target); });
}

} // namespace flx::frontend
