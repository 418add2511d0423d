#include "runtime/number/interval_matrix.hpp"

#include "runtime/support/memory.hpp"
#include "runtime/support/steps.hpp"

#include <algorithm>
#include <utility>

namespace flx {
namespace {

/// Of one product that is added to a total.
double term_steps(double bits) { return 0.75 + bits / 512 + product_steps(bits); }

/// The inner loop of all that follows, which allocates nothing.
class RowAdder {
public:
  RowAdder() { mpfr_init2(term_, Precision::bits()); }
  ~RowAdder() { mpfr_clear(term_); }
  RowAdder(const RowAdder&) = delete;
  RowAdder& operator=(const RowAdder&) = delete;

  /// Adds `scale` times `source` to `target`.
  void operator()(Interval* target, const Interval& scale, const Interval* source, std::size_t count) {
    if (scale.is_zero())
      return;
    const bool rises = mpfr_sgn(scale.lower()) >= 0;
    const bool has_sign = rises || mpfr_sgn(scale.upper()) <= 0;
    double products = 0;
    for (std::size_t at = 0; at < count; ++at) {
      const Interval& x = source[at];
      if (mpfr_zero_p(x.lower()) != 0 && mpfr_zero_p(x.upper()) != 0)
        continue;
      ++products;
      if (!has_sign) {
        target[at] = target[at] + scale * x;
        continue;
      }
      mpfr_srcptr least = rises ? x.lower() : x.upper();
      mpfr_srcptr most = rises ? x.upper() : x.lower();
      add(target[at].lower(), mpfr_signbit(least) != 0 ? scale.upper() : scale.lower(), least, MPFR_RNDD);
      add(target[at].upper(), mpfr_signbit(most) != 0 ? scale.lower() : scale.upper(), most, MPFR_RNDU);
    }
    const auto bits = static_cast<double>(Precision::bits());
    spend_about(static_cast<double>(count) / 16 + 2 * products * term_steps(bits));
  }

private:
  void add(mpfr_srcptr end, mpfr_srcptr a, mpfr_srcptr b, mpfr_rnd_t rounding) {
    mpfr_mul(term_, a, b, rounding);
    mpfr_add(const_cast<mpfr_ptr>(end), end, term_, rounding);
  }

  mpfr_t term_;
};

/// The row, from `step` down, whose cell in that column is furthest from 0 for certain.
std::optional<std::size_t> find_pivot(const std::vector<Interval>& cells, std::size_t size,
                                      std::size_t step) {
  std::optional<std::size_t> best;
  mpfr_srcptr greatest = nullptr;
  for (std::size_t row = step; row < size; ++row) {
    const Interval& cell = cells[row * size + step];
    mpfr_srcptr least = cell.is_positive() ? cell.lower() : cell.upper();
    if (!cell.contains_zero() && (!best || mpfr_cmpabs(least, greatest) > 0)) {
      best = row;
      greatest = least;
    }
  }
  return best;
}

/// Gauss-Jordan in place, which leaves the inverse; or Gauss alone. Gives the determinant.
std::optional<Interval> eliminate(std::vector<Interval>& cells, std::size_t size, bool inverts) {
  RowAdder add_row;
  Interval determinant = 1;
  std::vector<std::size_t> pivots;
  for (std::size_t step = 0; step < size; ++step) {
    const auto pivot = find_pivot(cells, size, step);
    if (!pivot)
      return std::nullopt;
    pivots.push_back(*pivot);
    Interval* const leading = &cells[step * size];
    if (*pivot != step) {
      std::swap_ranges(leading, leading + size, &cells[*pivot * size]);
      determinant = -determinant;
    }
    determinant = determinant * leading[step];
    const Interval reciprocal = 1 / std::exchange(leading[step], 1);
    const std::size_t first = inverts ? 0 : step + 1;
    for (std::size_t column = first; column < size; ++column)
      leading[column] = leading[column] * reciprocal;
    for (std::size_t row = first; row < size; ++row)
      if (Interval* const other = &cells[row * size]; row != step && !other[step].is_zero())
        add_row(other + first, -std::exchange(other[step], 0), leading + first, size - first);
  }
  for (std::size_t step = size; inverts && step-- > 0;)
    for (std::size_t row = 0; row < size && pivots[step] != step; ++row)
      std::swap(cells[row * size + step], cells[row * size + pivots[step]]);
  return determinant;
}

/// Nearly the inverse of the lower ends, as points, by the same elimination with no bounds kept.
std::optional<std::vector<Interval>> guess_inverse(std::vector<Interval> cells, std::size_t size) {
  const auto at = [&](std::size_t row, std::size_t column) {
    return const_cast<mpfr_ptr>(cells[row * size + column].lower());
  };
  const auto bits = static_cast<double>(Precision::bits());
  const Interval scratch;
  auto* const scale = const_cast<mpfr_ptr>(scratch.lower());
  auto* const term = const_cast<mpfr_ptr>(scratch.upper());
  std::vector<std::size_t> pivots;
  for (std::size_t step = 0; step < size; ++step) {
    spend_about(static_cast<double>(cells.size()) * term_steps(bits));
    std::size_t pivot = step;
    for (std::size_t row = step; row < size; ++row)
      pivot = mpfr_cmpabs(at(row, step), at(pivot, step)) > 0 ? row : pivot;
    if (mpfr_regular_p(at(pivot, step)) == 0)
      return std::nullopt;
    pivots.push_back(pivot);
    mpfr_ui_div(scale, 1, at(pivot, step), MPFR_RNDN);
    mpfr_set_ui(at(pivot, step), 1, MPFR_RNDN);
    for (std::size_t column = 0; column < size; ++column) {
      mpfr_swap(at(pivot, column), at(step, column));
      mpfr_mul(at(step, column), at(step, column), scale, MPFR_RNDN);
    }
    for (std::size_t row = 0; row < size; ++row) {
      if (row == step)
        continue;
      mpfr_set(scale, at(row, step), MPFR_RNDN);
      mpfr_set_zero(at(row, step), 1);
      for (std::size_t column = 0; column < size; ++column) {
        mpfr_mul(term, scale, at(step, column), MPFR_RNDN);
        mpfr_sub(at(row, column), at(row, column), term, MPFR_RNDN);
      }
    }
  }
  for (std::size_t step = size; step-- > 0;)
    for (std::size_t row = 0; row < size; ++row)
      mpfr_swap(at(row, step), at(row, pivots[step]));
  for (Interval& cell : cells)
    cell = Interval(cell.lower(), cell.lower());
  return cells;
}

/// If `R` is nearly the inverse of `A` and `E = I - R*A` has a norm below 1, each column of `R` is off by at
/// most `|E|/(1 - |E|)` of its greatest cell (Rump, "Verification methods", section 10). Unlike elimination
/// on intervals, this loses only the digits that the matrix's condition must.
std::optional<std::vector<Interval>> inverse_by_residual(const std::vector<Interval>& cells,
                                                         std::size_t size) {
  auto guess = guess_inverse(cells, size);
  if (!guess)
    return std::nullopt;
  Interval norm;
  for (auto row = guess->begin(); row != guess->end(); row += static_cast<std::ptrdiff_t>(size)) {
    std::vector<Interval> residual = multiply({row, row + static_cast<std::ptrdiff_t>(size)}, cells, size);
    Interval& diagonal = residual[static_cast<std::size_t>(row - guess->begin()) / size];
    diagonal = diagonal - 1;
    Interval total;
    for (const Interval& cell : residual)
      total = total + abs(cell);
    norm = hull(norm, total);
    if (!(1 - norm).is_positive())
      return std::nullopt;
  }
  for (std::size_t column = 0; column < size; ++column) {
    Interval greatest;
    for (std::size_t at = column; at < cells.size(); at += size)
      greatest = hull(greatest, (*guess)[at]);
    const Interval error = greatest * norm / (1 - norm);
    for (std::size_t at = column; at < cells.size(); at += size)
      (*guess)[at] = (*guess)[at].widened(error);
  }
  return guess;
}

} // namespace

std::vector<Interval> multiply(const std::vector<Interval>& a, const std::vector<Interval>& b,
                               std::size_t inner) {
  const std::size_t rows = a.size() / inner;
  const std::size_t columns = b.size() / inner;
  const HeldBytes held(rows * columns * static_cast<std::size_t>(Precision::bits() / 4));
  std::vector<Interval> cells(rows * columns);
  RowAdder add_row;
  for (std::size_t row = 0; row < rows; ++row)
    for (std::size_t at = 0; at < inner; ++at)
      add_row(&cells[row * columns], a[row * inner + at], &b[at * columns], columns);
  return cells;
}

std::optional<Interval> determinant(std::vector<Interval> cells, std::size_t size) {
  return eliminate(cells, size, false);
}

std::optional<std::vector<Interval>> inverse(std::vector<Interval> cells, std::size_t size) {
  // Elimination keeps the zeros that a matrix's pattern gives its inverse, but there are none without many.
  const auto zeros = std::count_if(cells.begin(), cells.end(), [](const Interval& x) { return x.is_zero(); });
  if (static_cast<std::size_t>(zeros) + 1 < size)
    return inverse_by_residual(cells, size);
  return eliminate(cells, size, true) ? std::optional(std::move(cells)) : std::nullopt;
}

} // namespace flx
