#pragma once

// Closed forms that hold for all values of their parameters.

#include "runtime/expr/expr.hpp"
#include "runtime/support/function_ref.hpp"

#include <vector>

namespace flx {

/// A problem is a few formulas, such as an integrand and its bounds.
struct ClosedFormProblem {
  std::vector<Expr> inputs;
  /// The symbols in the inputs that are not parameters, such as the variable of integration. They must not be
  /// parameters of another input, as the `x` of `defInt(x, x, 0, x)` is: rename them first.
  std::vector<Expr> variables;
  /// Gives a value for generic parameters and records its exceptions (assumptions.hpp), the singularities of
  /// the value among them. Exceptions in other symbols than the parameters are ignored. Gives nothing if it
  /// finds no value, and throws MathError if it proves that there is none.
  FunctionRef<std::optional<Expr>(Operands inputs)> method;
  /// The held call, for exceptions at which the method finds nothing.
  FunctionRef<Expr(Operands inputs)> unevaluated;
};

/// The method's value, inside an `if` for each exception at which the problem has another. That is found by
/// substituting the exception in the inputs and starting again.
///
/// A case in which the generic value or an input has no value at all is left to the enclosing Assumptions if
/// there are any, or omitted if the line allows it (runtime/value/omissions.hpp). The cases of whole numbers
/// are always kept.
std::optional<Expr> with_exceptions(const ClosedFormProblem& problem);

} // namespace flx
