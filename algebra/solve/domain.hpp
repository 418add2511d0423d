#pragma once

// Where a formula is real, and where it is in one smooth piece.

#include "runtime/expr/expr.hpp"

namespace flx::solving {

/// Whether `b^e` with a varying exponent counts as real at the scattered points where `b < 0` and `e` is
/// whole.
enum class NegativeBases : unsigned char { Excluded, Allowed };

/// The condition for the formula and all its parts that depend on `x` to have real values. Inner parts come
/// first, so each comparison is between real numbers once those before it hold.
Expr real_domain(const Expr& formula, const Expr& x, NegativeBases bases = NegativeBases::Excluded);

/// A condition with each comparison guarded by its real domain, and with tests for whole numbers and for
/// equal complex numbers written as real equations.
Expr over_the_reals(const Expr& condition, const Expr& x);

/// The condition for `x` to lie within bounds.
Expr within(const Range& range, const Expr& x);

/// Whether the call is made of pieces: `|u|`, `floor(u)`, `if`, `max` and so on.
bool is_piecewise(const Expr& node);

/// Formulas whose zeros include every point at which a formula or a condition passes from one piece to
/// another.
std::vector<Expr> joints_of(const Expr& formula, const Expr& x);

/// The two sides' difference, for each comparison in a condition that depends on `x`.
std::vector<Expr> differences_in(const Expr& condition, const Expr& x);

/// A period of a formula in `x`, if its form shows one.
std::optional<Expr> period_of(const Expr& formula, const Expr& x);

} // namespace flx::solving
