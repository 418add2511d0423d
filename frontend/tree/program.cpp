#include "frontend/tree/program.hpp"

namespace flx::frontend {

GlobalName& Program::global(Module& module, std::string_view name) {
  if (const auto known = module.globals.find(name); known != module.globals.end())
    return *known->second;
  GlobalName& added = globals.emplace_back();
  added.name = name;
  added.module = module.name;
  added.index = globals.size() - 1;
  module.globals.emplace(name, &added);
  return added;
}

Local& Program::add_local(Statement& owner, std::string name) {
  return locals.emplace_back(Local{std::move(name), owner.frame_size++});
}

Statement& Program::add_statement(Statement statement) {
  Statement& added = statements.emplace_back(std::move(statement));
  for (const GlobalName* target : added.targets)
    globals[target->index].definitions.push_back(&added);
  return added;
}

Node& Program::add_node(NodeKind kind, Span span, std::vector<const Node*> children) {
  Node& node = nodes.emplace_back();
  node.kind = kind;
  node.span = span;
  node.children = std::move(children);
  return node;
}

Node& Program::constant(Span span, const Value& value) {
  Node& node = add_node(NodeKind::Constant, span);
  node.value = value;
  return node;
}

Node& Program::reference(Span span, const Local& local) {
  Node& node = add_node(NodeKind::Local, span);
  node.locals = {&local};
  return node;
}

Node& Program::reference(Span span, const GlobalName& global) {
  Node& node = add_node(NodeKind::Global, span);
  node.global = &global;
  return node;
}

Node& Program::unary(Span span, UnaryOperator operation, const Node* operand) {
  Node& node = add_node(NodeKind::Unary, span, {operand});
  node.unary = operation;
  return node;
}

Node& Program::binary(Span span, BinaryOperator operation, const Node* left, const Node* right) {
  Node& node = add_node(NodeKind::Chain, span, {left, right});
  node.operators = {operation};
  return node;
}

Node& Program::call(Span span, const Value& function, std::vector<const Node*> arguments) {
  arguments.insert(arguments.begin(), &constant(span, function));
  return add_node(NodeKind::Call, span, std::move(arguments));
}

} // namespace flx::frontend
