#pragma once

// Assignments, branches and loops as the core tree's pure nodes. Each assignment makes a new local, and the
// variables that a branch or a loop changes leave it as the cells of a row.

#include "frontend/tree/program.hpp"

#include <set>

namespace flx::frontend::notation {

using Nodes = std::vector<const Node*>;
using Names = std::set<std::string>;

/// Builds the tree of one statement.
class Flow {
public:
  /// Whether an error literal that is assigned but never read stops the code around it.
  enum class UnreadErrors : bool { Ignored, Reported };
  using Variables = std::map<std::string, const Node*>;
  /// Adds code, and gives its value or null.
  using Code = FunctionRef<const Node*()>;
  /// The same in a loop, given the number of steps that it has made.
  using Step = FunctionRef<const Node*(const Node* steps)>;

  Flow(Program& program, Statement& statement, UnreadErrors errors = UnreadErrors::Ignored)
      : program_(program), statement_(statement), errors_(errors) {}

  /// A call of one of runtime/doubles/builtins.hpp.
  const Node* operation(Span span, std::string_view name, Nodes operands);
  const Node* constant(Span span, const Value& value) { return &program_.constant(span, value); }
  /// A constant, rounded to a double.
  const Node* number(Span span, const Expr& value);
  const Node* choice(Span span, const Node* condition, const Node* then, const Node* otherwise);
  /// The condition that the real parts are in that relation.
  const Node* compare(Span span, BinaryOperator relation, const Node* left, const Node* right);
  /// The condition that the node's value is an error literal.
  const Node* fails(const Node* node);
  const Node* row(Span span, Nodes cells);
  const Node* cell(const Node* row, std::size_t index);
  /// A function of no arguments.
  const Node* deferred(const Node* result);

  /// Computes the value here, once, and gives a node that reads it.
  const Node* hold(const Node* value, const std::string& name);
  /// Keeps a chain of operators from becoming a deep tree; `length` counts them.
  const Node* shallow(const Node* value, std::size_t length);
  /// Null for a variable that does not exist.
  const Node* find(const std::string& name) const;
  /// Makes the variable if it does not exist.
  const Node* set(const std::string& name, const Node* value);
  const Variables& variables() const { return variables_; }

  /// The variables that the code makes end with it, as do its own of the `hidden` names.
  const Node* scope(Code code, const Names& hidden = {});
  /// One node that holds all that the code computes. The code must not assign what is read after it.
  const Node* expression(Code code);
  const Node* branch(Span span, const Node* condition, Code then, Code otherwise);
  /// `assigned` holds every name that the body may assign. The condition may assign none.
  void loop_while(Span span, const Names& assigned, Step condition, Step body);
  void repeat(Span span, const Names& assigned, const Node* count, Step body);

private:
  struct Bindings {
    std::vector<const Local*> locals;
    Nodes values;
  };
  struct Side {
    Bindings bindings;
    Variables variables;
    const Node* value;
  };
  using Carried = std::vector<std::string>;

  Side apart(Code code);
  const Node* closed(Bindings bindings, const Node* result);
  const Node* row_of(Span span, const Carried& names, const Variables& variables, const Node* last = nullptr);
  void unpack(const Carried& names, const Node* row);
  Carried existing(const Names& names) const;
  const Node* function_of_state(Span span, const Carried& names, Step result);
  void loop(Span span, std::string_view kind, const Carried& names, const Node* control, Step body);

  Program& program_;
  Statement& statement_;
  UnreadErrors errors_;
  Bindings bindings_;
  Variables variables_;
};

} // namespace flx::frontend::notation
