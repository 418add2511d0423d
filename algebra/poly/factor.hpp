#pragma once

// Divisibility of polynomials over the rationals.

#include "algebra/poly/polynomial.hpp"

namespace flx {

/// Both are primitive: see Polynomial::content. The gcd of 0 and 0 is 0.
Polynomial gcd(const Polynomial& a, const Polynomial& b);
Polynomial lcm(const Polynomial& a, const Polynomial& b);

struct Factor {
  Polynomial base;
  std::int64_t exponent = 1;
};

/// `unit` times powers of coprime primitive polynomials, by rising degree.
struct Factorization {
  Rational unit = 1;
  std::vector<Factor> factors;

  Expr formula() const;
};

/// Several factors may have the same exponent.
Factorization square_free_factors(const Polynomial& polynomial);
Factorization irreducible_factors(const Polynomial& polynomial);

Polynomial resultant(const Polynomial& a, const Polynomial& b, const Expr& generator);
Polynomial discriminant(const Polynomial& polynomial, const Expr& generator);

} // namespace flx
