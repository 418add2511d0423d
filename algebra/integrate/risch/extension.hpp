#pragma once

#include "algebra/integrate/risch/tower.hpp"

namespace flx::integration {

struct TowerElement {
  Tower tower;
  Fraction element;
};

/// A tower that holds the formula, with no exponential or primitive that the others give: Risch's structure
/// theorems (Bronstein, chapter 9). Nothing if a function has no place in one.
std::optional<TowerElement> build_tower(const Expr& formula, const Expr& x);

} // namespace flx::integration
