#pragma once

// Cutting an interval at poles, kinks, steps and the edges of domains.

#include "algebra/integrate/definite/zeros.hpp"

namespace flx::definite {

struct Piece {
  /// Its bounds are in the cell or at the cell's ends, in either order.
  Integral integral;
  Cell cell;
  /// A function has an imaginary argument, so it may cross a branch cut unseen.
  bool doubtful = false;

  bool has_values() const;
};

/// The integral with the narrowest cell that is known to hold its bounds.
Piece whole_piece(const Integral& integral);

/// The parts of a piece in whose cells the integrand is analytic, and is written without `|x|`, `floor`, `if`
/// and the like; or has no values at all. Gives nothing if it cannot find every cut.
std::optional<std::vector<Piece>> smooth_pieces(const Piece& piece);

} // namespace flx::definite
