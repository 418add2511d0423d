#pragma once

#include "algebra/poly/univariate.hpp"

namespace flx::integration {

/// A function `y` by its logarithmic derivative: `y'/y = numerator/denominator`. By default, 1.
struct Growth {
  Univariate numerator = 0;
  Univariate denominator = 1;
};

/// `integrand*y/denominator = (solved*y)' + rest*y/denominator`.
struct Reduction {
  PartialFractions solved;
  PartialFractions rest; ///< Of low degree, with simple poles where `y` has none.
};

/// Hermite's reduction, extended to any such `y` (Bostan, Chen, Chyzak, Li and Xin, 2013). No residue of
/// `y'/y` may be whole, nor may `y` fall off as a whole power.
Reduction hermite_reduce(const PartialFractions& integrand, const Growth& growth = {});

} // namespace flx::integration
