#pragma once

// What the parts of this folder offer each other.

#include "algebra/limit/joint/joint.hpp"

namespace flx::asymptotic {

/// A real variable on its way.
struct Coordinate : Approach {
  /// Whether it may be at its point while others are not.
  bool may_arrive = true;

  /// The signs that its distance may have.
  std::vector<int> directions() const;
  /// Its value at a signed distance from the point. The distance from infinity is the reciprocal.
  Expr at(const Expr& distance) const { return point.is_infinite() ? 1 / distance : point + distance; }
};

using Coordinates = std::vector<Coordinate>;
/// The distance of each coordinate goes as this power of one radius.
using Weights = std::vector<std::int64_t>;

/// Equal weights, and those under which terms of a sum in the formula balance.
std::vector<Weights> balancing_weights(const Expr& formula, const Coordinates& coordinates);

/// By the rules for sums, products and compositions, and else by `uniform_limit`.
std::optional<Expr> limit_by_parts(const Expr& formula, const Coordinates& coordinates);
/// In weighted polar form, if the limit in the radius is the same in all directions and uniform.
std::optional<Expr> uniform_limit(const Expr& formula, const Coordinates& coordinates);

/// Whether the formula has values on some path to the point, as far as is known.
bool is_approachable(const Expr& formula, const Coordinates& coordinates);
/// Throws MathError if paths prove that there is no limit.
void compare_paths(const Expr& formula, const Coordinates& coordinates);

} // namespace flx::asymptotic
