#pragma once

// What happens at the ends of a smooth piece.

#include "algebra/integrate/definite/pieces.hpp"

namespace flx::definite {

/// The change in an antiderivative over a piece, without its jumps. Sets `doubtful` if it may have missed
/// one.
Outcome change_of(const Expr& antiderivative, const Piece& piece, bool& doubtful);

/// Whether the integral is proved to converge absolutely at `end`, which `x` nears from above if `side` is 1
/// and from below if it is -1.
bool converges_at(const Expr& integrand, const Expr& x, const Expr& end, int side);
/// The same at both ends of a smooth piece.
bool converges(const Piece& piece);

/// The infinite value of a smooth piece, where a comparison proves it.
Outcome by_comparison(const Piece& piece);

/// The limit, if it is found and finite.
Outcome finite_limit(const Expr& formula, const Expr& x, const Expr& point, int side);

/// `x` as a new symbol that knows its sign in the cell, or `x` itself.
Expr variable_in(const Expr& x, const Cell& cell);

} // namespace flx::definite
