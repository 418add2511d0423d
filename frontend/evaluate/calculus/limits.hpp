#pragma once

#include "runtime/support/function_ref.hpp"
#include "runtime/value/transformation.hpp"

namespace flx::frontend {

/// Adds `limit`.
void install_limits();

/// The value that `method` finds from the inputs, with a case for each exception in their parameters. Where
/// none is found for a case, that is `call`.
std::optional<Expr> for_all_parameters(const Expr& call, std::vector<Expr> inputs,
                                       std::vector<Expr> variables,
                                       FunctionRef<std::optional<Expr>(Operands)> method);

/// A formula in one variable that has no value outside the domain that it was declared or written with.
struct Restricted {
  Expr formula;
  Expr variable; ///< Knows no bounds, so it may leave the domain.
};

Restricted restricted(const Expr& formula, const Opened& opened, const Expr& point);

} // namespace flx::frontend
