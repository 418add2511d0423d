#pragma once

// Certified digits of integrals that hold no parameters.

#include "algebra/integrate/definite/pieces.hpp"
#include "runtime/number/box.hpp"

namespace flx::definite {

/// Bounds at about the working Precision.
std::optional<Box> enclose_integral(const Integral& integral);

/// Whether quadrature bears out the value of a piece, at one choice of its parameters. Gives nothing where
/// quadrature finds no bounds.
std::optional<bool> agrees_with_quadrature(const Piece& piece, const Expr& value);

} // namespace flx::definite
