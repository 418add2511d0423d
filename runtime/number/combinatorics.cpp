#include "runtime/number/combinatorics.hpp"

#include "runtime/support/limits.hpp"
#include "runtime/support/line_memory.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace flx {
namespace {

/// `(top - from) * ... * (top - to + 1)`, by halves so that the factors stay balanced.
Rational falling_product(const Rational& top, std::int64_t from, std::int64_t to) {
  spend();
  if (to - from <= 1)
    return to == from ? Rational(1) : top - from;
  const std::int64_t middle = from + (to - from) / 2;
  return falling_product(top, from, middle) * falling_product(top, middle, to);
}

} // namespace

Rational factorial(const Rational& n) {
  const double size = n.to_double();
  const double digits = size * std::max(0.0, std::log10(size + 1) - 0.43);
  check_digits(digits);
  spend(static_cast<std::uint64_t>(digits));
  mpz_t value;
  mpz_init(value);
  mpz_fac_ui(value, static_cast<unsigned long>(*n.to_int()));
  Rational result(value);
  mpz_clear(value);
  return result;
}

Rational binomial(const Rational& top, const Rational& bottom) {
  const Rational count = top.is_integer() && top.sign() >= 0 ? std::min(bottom, top - bottom) : bottom;
  if (count.sign() < 0)
    return 0;
  const Rational divisor = factorial(count);
  check_digits(count.to_double() * static_cast<double>(top.bits()) / 4);
  return falling_product(top, 0, *count.to_int()) / divisor;
}

Rational bernoulli(std::int64_t index) {
  static auto& memory = *new LineMemory<std::vector<Rational>>;
  if (index % 2 == 1)
    return index == 1 ? Rational(-1, 2) : 0;
  std::vector<Rational>& even_ones = memory.write();
  if (even_ones.empty())
    even_ones.emplace_back(1);
  const auto wanted = static_cast<std::size_t>(index / 2);
  if (wanted >= even_ones.size()) {
    // From the tangent numbers: Brent and Harvey, "Fast computation of Bernoulli, Tangent and Secant
    // numbers".
    const auto count = static_cast<std::int64_t>(std::max(wanted, 2 * even_ones.size()));
    check_cells(static_cast<double>(count) * static_cast<double>(count));
    std::vector<Rational> tangent(count + 1, 1);
    for (std::int64_t k = 2; k <= count; ++k)
      tangent[k] = tangent[k - 1] * (k - 1);
    for (std::int64_t k = 2; k <= count; ++k)
      for (std::int64_t j = k; j <= count; ++j)
        tangent[j] = tangent[j - 1] * (j - k) + tangent[j] * (j - k + 2);
    for (auto k = static_cast<std::int64_t>(even_ones.size()); k <= count; ++k) {
      const Rational power = Rational(4).pow(k);
      even_ones.push_back(tangent[k] * (k % 2 == 1 ? 2 * k : -2 * k) / (power * (power - 1)));
    }
  }
  return even_ones[wanted];
}

} // namespace flx
