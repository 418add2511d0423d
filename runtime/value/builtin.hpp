#pragma once

#include "runtime/expr/expr.hpp"
#include "runtime/value/callable.hpp"

namespace flx {

/// How the arguments of a call are read. With any but the first two, the first argument arrives as a
/// `subject` that holds the variables, which are taken out of the list.
enum class CallSyntax : unsigned char {
  Plain,
  Rules,    ///< `sum(1, n, k -> 3)`: an arrow is a rule, never a limit.
  Variable, ///< `diff(formula, x, ...)`, where `x` may be a vector of names, or left out if it is last.
  Equation, ///< `solve(equation, x)`: the same, and `& x in S` gives `x` its domain.
  Approach, ///< `limit(formula, x -> a+)` arrives as the subject, `a`, and the side: -1, 0 or 1.
  OptionalApproach, ///< `taylor(formula, x -> a, ...)` and `taylor(f, a, ...)` both arrive as the subject and
                    ///< `a`.
  ImpliedVariable,  ///< `maclaurin(formula, ...)`.
  Replacements,     ///< `subs(formula, x, a, y, b)` arrives as the subject, `a` and `b`.
};

/// A built-in function of values. Those of scalars are made from their `Function`.
struct Builtin {
  const char* name = "";
  Arity arity; ///< As it is written in a program.
  const char* help = "";
  /// Gets no error literal, and may throw what `guarded` catches.
  Value (*run)(Values arguments) = nullptr;
  CallSyntax syntax = CallSyntax::Plain;
  /// The result does not depend on the variables, as a definite integral does not.
  bool consumes_variables = false;
  bool gives_boolean = false;
  /// Only the compiler has it: in an exported function the call is replaced by its result.
  bool compile_time = false;
  const Function* function = nullptr;
  /// In place of `run`, for a built-in that is made while the compiler runs.
  Value (*run_own)(const Builtin& self, Values arguments) = nullptr;
};

struct NamedConstant {
  const char* name;
  const char* help;
  Value (*value)();
};

/// Those that executables have.
List<Builtin> runtime_builtins();
List<NamedConstant> named_constants();
/// A function or a constant of those.
std::optional<Value> find_builtin(std::string_view name);

/// The built-in must outlive the value.
Value function_value(const Builtin& builtin);
/// Null for a value that is not a built-in function.
const Builtin* builtin_of(const Value& value);
/// The principal inverse of a built-in function.
std::optional<Value> builtin_inverse(const Value& function);

/// `apply`, with the function's domain added to the open DomainRecord.
Expr apply_recording(const Function& function, Operands arguments);

} // namespace flx
