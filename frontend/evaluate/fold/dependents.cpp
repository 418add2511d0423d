#include "frontend/evaluate/fold/dependents.hpp"

#include "frontend/tree/walk.hpp"
#include "runtime/value/builtin.hpp"

namespace flx::frontend {
namespace {

bool inverts(const Node& node) {
  return node.kind == NodeKind::Unary && node.unary == UnaryOperator::Backslash &&
         node.children[0]->kind != NodeKind::Constant;
}

} // namespace

bool needs_algebra(const Node& node) {
  const Builtin* builtin = node.kind == NodeKind::Constant ? builtin_of(node.value) : called_builtin(node);
  if (builtin != nullptr)
    return builtin->compile_time || std::string_view(builtin->name) == "isum" ||
           std::string_view(builtin->name) == "iprod";
  const Node& head = node.kind == NodeKind::Call ? *node.children[0] : node;
  if (!inverts(head))
    return false;
  const GlobalName* named = head.children[0]->global;
  return named != nullptr ? named->parameters && !named->is_boolean : &head != &node;
}

Dependents::Dependents(const Program& program)
    : readers_(program.globals.size()), marked_(program.globals.size()) {
  for (const Statement& statement : program.statements)
    if (!statement.targets.empty())
      for_each_node(statement, [&](const Node& node) {
        if (node.global != nullptr)
          readers_[node.global->index].insert(readers_[node.global->index].end(), statement.targets.begin(),
                                              statement.targets.end());
      });
}

void Dependents::mark(const GlobalName& global) {
  any_marked_ = true;
  for (std::vector pending{&global}; !pending.empty();) {
    const std::size_t index = pending.back()->index;
    pending.pop_back();
    if (!marked_[index])
      pending.insert(pending.end(), readers_[index].begin(), readers_[index].end());
    marked_[index] = true;
  }
}

void Dependents::mark_targets(const Statement& statement) {
  for (const GlobalName* target : statement.targets)
    mark(*target);
}

bool Dependents::is_read_by(const Statement& statement) const {
  bool reads = false;
  if (any_marked_)
    for_each_node(statement, [&](const Node& node) { reads |= node.global != nullptr && has(*node.global); });
  return reads;
}

} // namespace flx::frontend
