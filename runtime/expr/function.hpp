#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

struct Box;

/// A function with its arguments, as its rules see it.
struct Application {
  const Function& function;
  Operands arguments;

  const Expr& operator[](std::size_t index) const { return arguments[index]; }
};

/// How a function treats its second argument.
enum class Binding : unsigned char {
  None,
  Bound, ///< A symbol that stands only in the first argument, as in a definite integral.
  Kept,  ///< The same, but the result depends on the symbol too, as in an antiderivative.
};

enum class Parity : unsigned char { None, Odd, Even };

/// Everything about a function of scalars, declared once. In the patterns, `$0` is the first argument
/// and `$*` all of them. Any rule may be null.
struct Function {
  static constexpr int any_arity = -1;

  const char* name = "";
  int arity = 1;
  const char* help = "";          ///< Empty for a function that programs do not call by name.
  const char* notation = nullptr; ///< How it prints, if not as `name($*)`.
  const char* latex = nullptr;    ///< Likewise, if not as an operator name.
  const char* cpp = nullptr;      ///< Its real numeric form in terms of <cmath>, if it has a direct one.
  Binding binding = Binding::None;
  Parity parity = Parity::None;
  bool is_condition = false;   ///< Its value is True or False.
  bool is_display = false;     ///< It only shows its `definition` in a certain way, at the top of a value.
  bool takes_infinity = false; ///< `exact` deals with infinite arguments; otherwise they are Undefined.
  bool real_arguments = false; ///< An imaginary argument is Undefined.

  /// A simpler formula for this call, if there is one.
  std::optional<Expr> (*exact)(Application) = nullptr;
  /// The condition under which real arguments have a value.
  Expr (*domain)(Application) = nullptr;
  /// The same function in more basic ones: `tan` as `sin/cos`.
  Expr (*definition)(Application) = nullptr;
  /// The derivative by one argument, for the chain rule.
  Expr (*partial)(Application, std::size_t index) = nullptr;
  /// The whole derivative, where the chain rule does not apply.
  Expr (*derivative)(Application, const Expr& variable) = nullptr;
  /// The possible signs (a mask of facts.hpp's) of the value.
  unsigned (*signs)(Application) = nullptr;
  /// Bounds on the value at the working precision. Without it, `definition` is enclosed.
  Box (*enclose)(List<Box> arguments) = nullptr;

  template <class... Arguments> Expr operator()(const Arguments&... arguments) const;
};

/// The canonical call: checks the domain, then applies parity and the exact rule.
Expr apply(const Function& function, Operands arguments);
/// The call as it stands.
inline Expr hold(const Function& function, Operands arguments) {
  return make_node(ExprKind::Call, arguments, &function);
}

template <class... Arguments> Expr Function::operator()(const Arguments&... arguments) const {
  return flx::apply(*this, {Expr(arguments)...});
}

inline Application application(const Expr& call) { return {call.function(), call.operands()}; }

} // namespace flx
