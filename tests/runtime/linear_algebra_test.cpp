#include "runtime/number/interval_matrix.hpp"
#include "runtime/number/rational_matrix.hpp"
#include "tests/support/catch.hpp"

#include <random>

namespace flx::test {
namespace {

bool holds(const Interval& bounds, const Rational& value) {
  return exact_value(bounds.lower()) <= value && value <= exact_value(bounds.upper());
}

/// By Laplace's expansion along the first row.
Rational expanded_determinant(const std::vector<Rational>& cells, std::size_t size) {
  Rational total = size == 0 ? 1 : 0;
  for (std::size_t column = 0; column < size; ++column) {
    std::vector<Rational> minor;
    for (std::size_t at = size; at < cells.size(); ++at)
      if (at % size != column)
        minor.push_back(cells[at]);
    total += cells[column] * expanded_determinant(minor, size - 1) * (column % 2 == 0 ? 1 : -1);
  }
  return total;
}

} // namespace

TEST_CASE("modular elimination is exact, and intervals of few bits hold its results") {
  std::mt19937_64 random(7);
  const Precision precision(24);
  int singular = 0;
  int bounded = 0;
  for (int round = 0; round < 300; ++round) {
    const std::size_t size = 1 + random() % 6;
    const std::uint64_t zeros_in_four = random() % 3;
    const std::uint64_t reach = round % 2 == 0 ? 9 : std::uint64_t{1} << 50U;
    std::vector<Rational> cells;
    while (cells.size() < size * size)
      cells.push_back(random() % 4 < zeros_in_four
                          ? 0
                          : Rational(static_cast<std::int64_t>(random() % reach - reach / 2),
                                     static_cast<std::int64_t>(1 + random() % reach)));
    const RationalMatrix matrix(cells, size);
    const Rational wanted = expanded_determinant(cells, size);
    REQUIRE(matrix.determinant() == wanted);
    const auto exact = matrix.inverse();
    REQUIRE(exact.has_value() == !wanted.is_zero());
    const std::vector<Interval> intervals(cells.begin(), cells.end());
    if (const auto bounds = determinant(intervals, size))
      CHECK(holds(*bounds, wanted));
    const auto bounds = inverse(intervals, size);
    if (!exact) {
      ++singular;
      CHECK(!bounds);
      continue;
    }
    bounded += bounds ? 1 : 0;
    for (std::size_t at = 0; at < cells.size(); ++at) {
      Rational product;
      for (std::size_t inner = 0; inner < size; ++inner)
        product += cells[at / size * size + inner] * (*exact)[inner * size + at % size];
      CHECK(product == (at / size == at % size ? 1 : 0));
      CHECK((!bounds || holds((*bounds)[at], (*exact)[at])));
    }
  }
  CHECK(singular > 10);
  CHECK(bounded > 200);
}

} // namespace flx::test
