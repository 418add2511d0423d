#pragma once

#include "runtime/expr/expr.hpp"
#include "runtime/support/function_ref.hpp"
#include "runtime/value/value.hpp"

namespace flx::frontend {

/// What a Taylor series is of.
struct TaylorProblem {
  Expr formula;
  std::vector<Expr> variables; ///< Fresh symbols, so that a point may mention what they are named after.
  std::vector<Expr> points;
  std::vector<Expr> arguments; ///< What takes the variables' places in the terms.
};

/// The terms that `method` finds, in their order, or else their sum with cases (see `for_all_parameters`).
std::optional<Expr> ordered_terms(const Expr& call, std::vector<Expr> inputs, std::vector<Expr> variables,
                                  FunctionRef<std::optional<std::vector<Expr>>(Operands)> method);

/// The polynomial through a degree, with its terms in order; a `sum` of the general term if the degree is
/// symbolic; the call itself if it is not found.
Expr taylor_polynomial(const TaylorProblem& problem, const Expr& degree);
/// The sequence whose element `n` holds the terms of degree `n`.
Value whole_series(TaylorProblem problem);

} // namespace flx::frontend
