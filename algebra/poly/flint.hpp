#pragma once

// FLINT's headers, and the conversions to and from its numbers. For .cpp files only.

#include "runtime/number/rational.hpp"

#include <mpfr.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_mpoly_factor.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_vec.h>

namespace flx {

Rational to_rational(const fmpq_t value);
Rational to_rational(const fmpz_t value);

/// An `fmpq_t` that frees itself.
class FlintRational {
public:
  FlintRational() { fmpq_init(value_); }
  explicit FlintRational(const Rational& value);
  FlintRational(const FlintRational&) = delete;
  FlintRational& operator=(const FlintRational&) = delete;
  ~FlintRational() { fmpq_clear(value_); }

  operator fmpq*() { return value_; }
  operator const fmpq*() const { return value_; }

private:
  fmpq_t value_;
};

} // namespace flx
