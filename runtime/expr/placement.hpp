#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// Values for some symbols.
struct Placement {
  std::vector<Expr> symbols;
  std::vector<Expr> values;

  Expr on(const Expr& formula) const;
  Expr condition() const;
};

/// Everywhere that a quantity is 0, if that takes no more than factors, sums of squares and quadratics with
/// constant coefficients. It solves for `preferred` where it can.
std::optional<std::vector<Placement>> simple_zeros(const Expr& quantity, const Expr& preferred);

} // namespace flx
