#pragma once

#include "algebra/integrate/definite/integral.hpp"

namespace flx::definite {

/// An open interval, with `lower < upper`.
struct Cell {
  Expr lower;
  Expr upper;
};

/// Points of the cell in rising order, among them every zero of a formula that is real and analytic there.
/// Gives nothing if it cannot find them all.
std::optional<std::vector<Expr>> zeros_in(const Expr& formula, const Expr& x, const Cell& cell);

/// The same for the points where the formula is an integer.
std::optional<std::vector<Expr>> whole_values_in(const Expr& formula, const Expr& x, const Cell& cell);

} // namespace flx::definite
