#pragma once

#include "algebra/integrate/risch/tower.hpp"

namespace flx::integration {

struct SpecialIntegral {
  Fraction in_field;
  Expr outside; ///< In terms of `x`.
};

/// The integral of an element as one of the tower, plus multiples of logarithms, `Ei`, `li`, `erf` and
/// `erfi`.
std::optional<SpecialIntegral> in_exponential_integrals(const Tower& tower, const Fraction& integrand);

} // namespace flx::integration
