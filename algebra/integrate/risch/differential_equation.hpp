#pragma once

// The parametric Risch differential equation, of which limited integration and the plain equation are cases.

#include "algebra/integrate/risch/tower.hpp"

namespace flx::integration {

struct Solution {
  std::vector<Fraction> weights; ///< Constants, one for each right side.
  Fraction y;
};

/// A basis of the solutions of `y' + f*y = weights[0]*rights[0] + ...` with `y` at `level` or below.
/// The tower has no sines.
std::vector<Solution> solve_parametric(const Tower& tower, std::size_t level, const Fraction& f,
                                       const std::vector<Fraction>& rights);

/// One solution in which the first weight is 1.
std::optional<Solution> solve_for_first(const Tower& tower, std::size_t level, const Fraction& f,
                                        const std::vector<Fraction>& rights);

} // namespace flx::integration
