#pragma once

#include "runtime/expr/traverse.hpp"

namespace flx::asymptotic {

/// The value of one parameter at which a formula is 0.
struct Root {
  Expr parameter;
  Expr value;
  Expr condition; ///< That the formula is 0.

  Expr put_in(const Expr& formula) const { return substitute(formula, parameter, value); }
};

/// For a formula that is linear in a parameter, or a logarithm or a magnitude of one.
std::optional<Root> root_of(const Expr& formula);

} // namespace flx::asymptotic
