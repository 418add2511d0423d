#pragma once

// Constants of the IR are rationals: exact while they are short, otherwise rounded to far more digits
// than any floating-point type holds.

#include "runtime/number/rational.hpp"

#include <mpfr.h>

#include <optional>

namespace flx::kernel {

constexpr mpfr_prec_t constant_bits = 192;

/// An MPFR number that frees itself.
class Precise {
public:
  explicit Precise(const Rational& value, mpfr_prec_t bits = constant_bits);
  ~Precise() { mpfr_clear(value_); }
  Precise(const Precise&) = delete;
  Precise& operator=(const Precise&) = delete;

  mpfr_ptr get() { return value_; }
  /// Nothing when it is not finite. Sizes far outside every floating-point type are brought nearer.
  std::optional<Rational> to_rational();

private:
  mpfr_t value_;
};

Rational shortened(const Rational& value);
const Rational& precise_pi();

} // namespace flx::kernel
