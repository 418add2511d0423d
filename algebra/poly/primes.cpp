#include "algebra/poly/primes.hpp"

#include "algebra/poly/flint.hpp"
#include "runtime/support/limits.hpp"

namespace flx {

bool is_prime(const Rational& number) {
  // FLINT's proof cannot be interrupted, and its time grows with about the cube of the length.
  spend(number.bits() * number.bits() / 128 * number.bits());
  fmpz_t value;
  fmpz_init(value);
  fmpz_set_str(value, number.to_string().c_str(), 10);
  const bool prime = number > 1 && fmpz_is_prime(value) == 1;
  fmpz_clear(value);
  return prime;
}

} // namespace flx
