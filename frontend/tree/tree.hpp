#pragma once

// The core tree: what every notation is read into, and what the evaluator and the back ends work from.
// Names are resolved, and each node means one call of the runtime's operators.

#include "runtime/read/span.hpp"
#include "runtime/value/subject.hpp"

#include <optional>
#include <string>
#include <vector>

namespace flx::frontend {

struct Node;
struct Statement;

/// A parameter, a `where` name, or the variable of a rule, a builder or a transformation. Each has a slot in
/// the frame of its statement or clause; whatever runs later (a rule, say) gets a copy of the frame.
struct Local {
  std::string name;
  std::size_t slot = 0;
  const Node* definition = nullptr; ///< Of a `where` name.
};

/// A name at the top of a module.
struct GlobalName {
  std::string name;
  std::string module;      ///< Empty in the main file.
  std::size_t index = 0;   ///< Among all of the program's.
  Span span;               ///< Of its first definition.
  std::string comment;     ///< The lines above that.
  bool is_defined = false; ///< Anywhere in the file. If not, it is an unbound name.
  bool has_clauses = false;
  bool is_exported = false;
  bool is_boolean = false; ///< Its value, or that of its calls.
  /// Set if it is known to hold a function: by clauses, or as in `g := f'`.
  std::optional<std::vector<std::string>> parameters;
  std::optional<Value> builtin;              ///< What the name means until it is assigned.
  std::vector<const Statement*> definitions; ///< In order.
};

enum class NodeKind : unsigned char {
  Constant, ///< `value`, which may be a built-in function.
  Local,    ///< `locals[0]`
  Global,   ///< `global`; if that is unbound, its symbol, or Undefined when `strict`.
  Unary,    ///< `unary` of the child.
  Chain,    ///< The children joined by `operators`, from the left: a sum, a product, a power or a comparison.
  And,      ///< Two children; the second is computed only if it is needed.
  Or,
  If,         ///< Condition, then, else.
  Call,       ///< The function, then its arguments.
  Index,      ///< The container, then one or two indices.
  Matrix,     ///< The cells, `columns` to a row.
  Braces,     ///< The elements of `{...}`.
  Let,        ///< Each of `locals` takes its child's value, in order; the last child is the result.
  Lambda,     ///< A function of `locals`. The children are its result, then a domain (or null) for each.
  Rule,       ///< `n -> term`, with `locals[0]`. A second child is the `data` of a `term_rule`.
  Recurrence, ///< `locals` are the index and the sequence itself; the children, the first terms and the rule.
  /// A domain for each of `locals`, then the condition and the image; either of these may be null. For
  /// numeric code, a set of solutions adds its size and its elements in order, which have no value where it
  /// is endless.
  Builder,
  /// The first argument of a transformation (runtime/value/subject.hpp): the child as a function of `locals`,
  /// with an entry of `variables` for each. A variable that is a local already is that same Local, whose
  /// outer value is where the result is taken; the `where` names that depend on it are computed again by a
  /// Let. `f'` is `diff` of a subject with no variables. With Private variables, a second child is their
  /// `value`.
  Subject,
  /// `value` (a scalar, a matrix or a listed collection) with the children in place of `symbols`: what is
  /// left of a call that only the compiler can compute. One more child is the same with its integrals held.
  Resolved,
};

struct SubjectVariable {
  VariableRole role = VariableRole::Unbound;
  const Node* domain = nullptr;
  int component = -1;
};

struct Node {
  NodeKind kind = NodeKind::Constant;
  Span span;
  std::vector<const Node*> children; ///< A node may have several parents.
  Value value;
  std::vector<const Local*> locals;
  const GlobalName* global = nullptr;
  UnaryOperator unary = UnaryOperator::Plus;
  std::vector<BinaryOperator> operators;
  int columns = 0;
  bool strict = false;
  std::vector<SubjectVariable> variables;
  std::vector<Value> symbols; ///< Each a symbol, or a matrix of symbols.
  std::size_t bounds = 0;     ///< How many of the last `symbols` stand outside the formula, as a bound does.
};

enum class StatementKind : unsigned char {
  Print,
  Assign, ///< `targets[0] := node`
  Define, ///< A clause of the function `targets[0]`, whose result is `node`.
  Solve,  ///< `node` is a Subject with a variable for each of `targets`.
};

struct Statement {
  StatementKind kind = StatementKind::Print;
  Span span;
  const Node* node = nullptr;
  std::vector<const GlobalName*> targets;
  std::size_t frame_size = 0;
  bool is_introduced = false; ///< It is in another module, and prints nothing.

  // Of a clause. A pattern such as `f(0)` is a parameter with no name, and part of the condition.
  std::vector<const Local*> parameters;
  std::vector<const Node*>
      domains; ///< One for each parameter and the last for the result; null where there is none.
  const Node* condition = nullptr;
  std::string signature; ///< As it is written, left of `:=`.

  bool names_unknowns = false; ///< Of `?`: the targets were listed after a comma.
};

} // namespace flx::frontend
