#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

struct PrimePower {
  Rational base;
  Rational exponent;
};

/// A positive rational as powers of small primes, and of what is left when those are taken out.
std::vector<PrimePower> split_into_powers(const Rational& number);

/// The product of rational powers of positive rationals in its one form: a coefficient, and radicals of
/// coprime integers with unlike exponents between 0 and 1. `sqrt(8)` is `2*sqrt(2)`.
struct RadicalProduct {
  Rational coefficient = 1;
  std::vector<Expr> radicals;
};

RadicalProduct multiply_radicals(List<PrimePower> powers);

} // namespace flx
