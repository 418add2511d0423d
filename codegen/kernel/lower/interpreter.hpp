#pragma once

// Lowers the core tree by running it on nodes in place of numbers. What is constant goes through the
// runtime's operators; the rest keeps the form that its author gave it. One source file holds each group of
// methods.

#include "codegen/kernel/lower/functions.hpp"
#include "codegen/kernel/lower/term.hpp"

#include <map>

namespace flx {
struct Builtin;
}

namespace flx::kernel {

/// The program as it stands at the end of its file.
struct Globals {
  FunctionRef<Value(const frontend::GlobalName&)> value_of;
  /// Whether the first statement runs before the second.
  FunctionRef<bool(const frontend::Statement&, const frontend::Statement&)> runs_before;
};

class Interpreter {
public:
  Interpreter(Context& context, Globals globals)
      : context_(context), graph_(context.graph), globals_(globals) {}

  // expressions.cpp
  Term global(const frontend::GlobalName& name);
  Term evaluate(const Tree& node, Frame& frame);

  // calls.cpp
  Term call(const Term& function, const Terms& arguments);
  std::vector<std::string> parameter_names(const Term& function);

  // collections.cpp
  Term element(const Term& container, const Terms& indices);

  // exact.cpp
  Numeric numeric(const Term& term);
  /// Runs an exact operation with symbols for the numeric operands, and lowers what it gives.
  Term by_formula(const Terms& operands, FunctionRef<Value(Values)> operation);

private:
  using Key = std::vector<const void*>;

  // expressions.cpp
  Term assigned(const frontend::GlobalName& name, const Value& value);
  Terms evaluate_all(List<const Tree*> nodes, Frame& frame);
  Term unary(UnaryOperator operation, const Term& operand);
  Term binary(BinaryOperator operation, const Term& left, const Term& right);
  Term chain(const Tree& node, Frame& frame);
  Term connective(const Tree& node, Frame& frame);
  Term branch(const Term& condition, FunctionRef<Term()> then, FunctionRef<Term()> otherwise);
  Term matrix(const Tree& node, Frame& frame);
  Term let(const Tree& node, Frame& frame);
  Term resolved(const Tree& node, Frame& frame);
  Term call_node(const Tree& node, Frame& frame);

  // calls.cpp
  Term call_exact(const Value& function, const Terms& arguments);
  Term call_deferred(const Suspended& function, const Terms& arguments);
  Term call_clauses(const Term& function, const Terms& arguments);
  Term try_clauses(const Clauses& function, std::size_t first, const Terms& arguments);
  Term admit(const Term& domain, const Term& argument, Node& inside);
  Term admit_real(const Term& argument, Node& inside);

  // recursion.cpp
  struct Recursive {
    Routine* routine;
    Numeric result_shape;
  };
  Key recursion_key(const Term& function, const Terms& arguments);
  Recursive& make_recursive(const Term& function, const Terms& arguments);
  Numeric call_recursive(const Recursive& function, const Terms& arguments);

  // builtins.cpp
  Term call_builtin(const Value& function, const Terms& arguments);
  Term repetition(Context::Join join, const Term& from, const Term& to, const Term& terms);
  Term tabulate(const Terms& arguments);
  Term iterate(const Terms& arguments);
  Numeric::Cells spread(const Terms& arguments);

  // doubles.cpp
  std::optional<Term> call_in_doubles(std::string_view name, const Terms& arguments);
  Numeric loop_in_doubles(const Terms& arguments);
  Numeric real_where_possible(const Term& body);

  // derivatives.cpp
  Term differentiate(Derivative kind, const Terms& arguments);
  Term differentiate_subject(Derivative kind, std::int64_t order, const Suspended& subject);
  Term derived_function(Derivative kind, std::int64_t order, const Term& function, const Tree* subject);
  Term call_derived(const DerivedFunction& function, const Terms& arguments);

  // collections.cpp
  std::optional<Terms> elements_of(const Term& container);
  /// The size of a set of solutions, and then the elements that it may have.
  std::optional<Terms> listing_of(const Term& container);
  Term pick_among(const Terms& elements, const Term& index);
  Term recurrence_term(const Recurrence& recurrence, const Term& index);
  Term earlier_term(const EarlierTerms& earlier, const Term& index);
  Truth contains(const Term& container, const Term& value);

  // exact.cpp
  Numeric lower_value(const Value& value, SymbolValues symbols);
  Term term_of(const Value& value, SymbolValues symbols);
  /// The variable that stands for an unbound name.
  Numeric unbound(const Expr& symbol);
  /// An exact integer for a constant node, so that what is made of it folds exactly.
  static Term index_term(Node index);
  /// The exact result, if all operands have exact values and it is soon found.
  std::optional<Term> folded(const Terms& operands, FunctionRef<Value(Values)> operation);

  struct Memory {
    Terms arguments; ///< Keeps the objects of the key alive.
    Term result;
    Node path; ///< None when the result holds on any path.
  };
  struct ActiveCall {
    Node path;
    std::size_t depth = 0;
  };

  Context& context_;
  Graph& graph_;
  Globals globals_;
  std::map<const frontend::GlobalName*, Term> known_globals_;
  std::map<Key, Memory> remembered_calls_;
  std::map<Key, ActiveCall> active_calls_;
  std::map<Key, Recursive> recursive_functions_;
  Terms recursive_arguments_;
  std::unordered_map<Expr, Numeric, ExprHash> unbound_;
};

/// Whether a term is, or can be made, a Numeric.
bool has_numeric_form(const Term& term);

} // namespace flx::kernel
