#pragma once

#include "runtime/number/rational.hpp"

#include <vector>

namespace flx {

/// Exact elimination of a large square matrix with no long fractions on the way: modulo enough primes for
/// Hadamard's bound, then by the Chinese remainder theorem (von zur Gathen and Gerhard, section 5.5).
class RationalMatrix {
public:
  /// The cells are row by row.
  RationalMatrix(std::vector<Rational> cells, std::size_t size);

  /// About what `inverse` spends; `determinant` spends less.
  double inverse_steps() const;
  Rational determinant() const;
  /// Empty for a singular matrix.
  std::optional<std::vector<Rational>> inverse() const;

private:
  /// The adjugate of `whole_` if it is wanted, and last the determinant. Empty for a singular matrix.
  std::vector<Rational> minors(bool with_adjugate) const;

  std::size_t size_;
  std::vector<Rational> whole_; ///< Each row times its entry of `scales_`.
  std::vector<Rational> scales_;
  double minor_bits_ = 2;
};

} // namespace flx
