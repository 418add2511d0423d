// Checks the header of members.flx against plain C++, and prints each line that fails.

#include "members.hpp"

#include <cstdio>
#include <numeric>

namespace {

int failures = 0;

void check(bool holds, int line) {
  if (!holds && ++failures < 20)
    std::printf("line %d fails\n", line);
}

bool near(double a, double b, double tolerance = 1e-14) { return std::abs(a - b) <= tolerance; }

using Vector = std::array<double, 3>;

Vector cross(const Vector& a, const Vector& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// Differentiates the exponential's series term by term, which is accurate at any small angle.
Vector slope_by_series(const Vector& w, std::size_t axis) {
  Vector unit{};
  unit[axis] = 1;
  Vector term{1, 2, 3};
  Vector slope{};
  Vector total{};
  for (int degree = 1; degree < 40; ++degree) {
    const Vector direct = cross(unit, term);
    const Vector carried = cross(w, slope);
    term = cross(w, term);
    for (std::size_t row = 0; row < 3; ++row) {
      term[row] /= degree;
      total[row] += slope[row] = (direct[row] + carried[row]) / degree;
    }
  }
  return total;
}

void check_rotations() {
  for (const double angle : {0.0, 1e-300, 1e-160, 1e-20, 1e-8, 1e-4, 0.009, 0.011, 0.019, 0.021, 0.5, 3.0}) {
    const Vector w{angle / 3, -2 * angle / 3, 2 * angle / 3};
    const auto slopes = members::turnSlopes(w);
    const auto identity = members::roundTripSlopes(w);
    for (std::size_t cell = 0; cell < 9; ++cell) {
      check(near(slopes[cell], slope_by_series(w, cell % 3)[cell / 3]), __LINE__);
      check(near(identity[cell], cell % 4 == 0 ? 1 : 0), __LINE__);
    }
    check(near(members::turn(Vector{0, 0, angle})[3], std::sin(angle), 1e-15 * angle), __LINE__);
  }
}

void check_numbers() {
  for (std::int64_t n = 1; n < 2500; ++n) {
    int coprimes = 0;
    for (std::int64_t k = 1; k <= n; ++k)
      coprimes += std::gcd(k, n) == 1 ? 1 : 0;
    check(members::totient(n) == coprimes && members::isPrime(n) == (coprimes == n - 1), __LINE__);
  }
  constexpr std::int64_t large_prime = 9'007'199'254'740'881;
  check(members::isPrime(large_prime) && !members::isPrime(large_prime - 2), __LINE__);
  check(members::powerMod(123'456'789'012, large_prime - 1, large_prime) == 1, __LINE__);
  check(members::totient(1'000'003LL * 998'244'353) == 1'000'002.0 * 998'244'352, __LINE__);
  check(std::isnan(members::powerMod(3, 1000, (std::int64_t{1} << 61) - 1)), __LINE__);
}

} // namespace

int main() {
  check_rotations();
  check_numbers();
  check(members::vertex(-2, 8) == 2 && std::isnan(members::vertex(2, 8)), __LINE__);
  check(members::spin(Vector{1, 2, 3}) == Vector{1, 12, -6}, __LINE__);
  check(members::rank(std::array<double, 9>{0, 1, 2, 1, 1, 1, 2, 3, 4}) == 2, __LINE__);
  check(members::solution(std::array<double, 4>{0, 2, 4, 0}, std::array<double, 2>{2, 8})[0] == 2, __LINE__);
  check(near(std::abs(members::spectrum(std::array<double, 4>{2, 1, 1, 2})[1] - 3.0), 0), __LINE__);
  check(members::median(std::array<double, 5>{9, 1, 7, 3, 4}) == 4, __LINE__);
  check(near(members::deviation(std::array<double, 5>{1e9, 1e9 + 1, 1e9 + 2, 1e9 + 3, 1e9 + 4}),
             std::sqrt(2.5)),
        __LINE__);
  check(near(members::chance(2, 4, 0.5), 11.0 / 16), __LINE__);
  check(near(members::photon(1.0), 6.62607015e-34 * 299792458, 1e-40), __LINE__);
  return failures == 0 ? 0 : 1;
}
