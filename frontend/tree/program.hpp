#pragma once

#include "frontend/source/source_map.hpp"
#include "frontend/tree/tree.hpp"

#include <deque>
#include <map>

namespace flx::frontend {

struct Module {
  std::string name; ///< Empty for the main file.
  std::string path;
  std::map<std::string, GlobalName*, std::less<>> globals;
  std::map<std::string, const Module*, std::less<>> introduced;
  std::vector<const GlobalName*> exports; ///< In the order of the file.
};

/// A main file with all that it introduces. It owns the tree, and nothing in it ever moves.
struct Program {
  SourceMap sources;
  std::deque<Module> modules{1};
  /// In the order they run: a module's come where it is first introduced.
  std::deque<Statement> statements;
  std::deque<GlobalName> globals;
  std::deque<Local> locals;
  std::deque<Node> nodes;

  Module& main() { return modules.front(); }
  const Module& main() const { return modules.front(); }

  /// Makes the name if the module does not have it yet.
  GlobalName& global(Module& module, std::string_view name);
  /// Gives the local the next slot of the statement's frame.
  Local& add_local(Statement& owner, std::string name);
  /// Records it as a definition of its targets.
  Statement& add_statement(Statement statement);

  Node& add_node(NodeKind kind, Span span, std::vector<const Node*> children = {});
  Node& constant(Span span, const Value& value);
  Node& reference(Span span, const Local& local);
  Node& reference(Span span, const GlobalName& global);
  Node& unary(Span span, UnaryOperator operation, const Node* operand);
  Node& binary(Span span, BinaryOperator operation, const Node* left, const Node* right);
  /// A call of a function value, such as a built-in.
  Node& call(Span span, const Value& function, std::vector<const Node*> arguments);
};

} // namespace flx::frontend
