#include "runtime/number/rational_matrix.hpp"

#include "runtime/support/limits.hpp"
#include "runtime/support/memory.hpp"
#include "runtime/support/steps.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

namespace flx {
namespace {

using Word = std::uint64_t;
__extension__ using DoubleWord = unsigned __int128;
constexpr int prime_bits = 61;

struct Integer {
  explicit Integer(Word start = 0) { mpz_init_set_ui(value, start); }
  explicit Integer(const Rational& whole) : Integer() {
    mpq_t copy;
    mpq_init(copy);
    whole.to_gmp(copy);
    mpz_swap(value, mpq_numref(copy));
    mpq_clear(copy);
  }
  ~Integer() { mpz_clear(value); }
  Integer(const Integer&) = delete;
  Integer& operator=(const Integer&) = delete;

  mpz_t value;
};

/// Multiplies by one residue with no division, by Shoup's method.
class Multiplier {
public:
  Multiplier(Word factor, Word prime)
      : factor_(factor), quotient_(static_cast<Word>((DoubleWord{factor} << 64U) / prime)), prime_(prime) {}

  Word operator()(Word x) const {
    const Word rest = factor_ * x - static_cast<Word>((DoubleWord{quotient_} * x) >> 64U) * prime_;
    return std::min(rest, rest - prime_);
  }

private:
  Word factor_;
  Word quotient_;
  Word prime_;
};

Word reciprocal(Word x, Word prime) {
  Integer result(x);
  mpz_invert(result.value, result.value, Integer(prime).value);
  return mpz_get_ui(result.value);
}

/// Gauss-Jordan in place, which leaves the adjugate; or Gauss alone. Gives the determinant.
Word eliminate(std::vector<Word>& cells, std::size_t size, Word prime, bool with_adjugate) {
  Word determinant = 1;
  std::vector<std::size_t> pivots;
  for (std::size_t step = 0; step < size; ++step) {
    std::size_t pivot = step;
    while (pivot < size && cells[pivot * size + step] == 0)
      ++pivot;
    if (pivot == size)
      return 0;
    pivots.push_back(pivot);
    Word* const leading = &cells[step * size];
    if (pivot != step) {
      std::swap_ranges(leading, leading + size, &cells[pivot * size]);
      determinant = prime - determinant;
    }
    determinant = Multiplier(leading[step], prime)(determinant);
    const Multiplier divide(reciprocal(std::exchange(leading[step], 1), prime), prime);
    std::transform(leading, leading + size, leading, divide);
    const std::size_t first = with_adjugate ? 0 : step + 1;
    std::size_t rows = 0;
    for (std::size_t row = first; row < size; ++row) {
      Word* const other = &cells[row * size];
      if (row == step || other[step] == 0)
        continue;
      ++rows;
      const Multiplier scale(prime - std::exchange(other[step], 0), prime);
      for (std::size_t column = first; column < size; ++column) {
        const Word total = other[column] + scale(leading[column]);
        other[column] = std::min(total, total - prime);
      }
    }
    spend(16 + size / 16 + rows * (size - first + 16) / 32);
  }
  if (!with_adjugate)
    return determinant;
  for (std::size_t step = size; step-- > 0;)
    for (std::size_t row = 0; row < size; ++row)
      std::swap(cells[row * size + step], cells[row * size + pivots[step]]);
  std::transform(cells.begin(), cells.end(), cells.begin(), Multiplier(determinant, prime));
  return determinant;
}

} // namespace

RationalMatrix::RationalMatrix(std::vector<Rational> cells, std::size_t size)
    : size_(size), whole_(std::move(cells)) {
  spend(4 * whole_.size());
  for (auto row = whole_.begin(); row != whole_.end(); row += static_cast<std::ptrdiff_t>(size)) {
    const auto end = row + static_cast<std::ptrdiff_t>(size);
    Rational scale = 1;
    for (auto cell = row; cell != end; ++cell)
      scale = lcm(scale, cell->denominator());
    Rational squares = 1;
    for (auto cell = row; cell != end; ++cell) {
      *cell = (*cell * scale).with_decimal(false);
      squares += *cell * *cell;
    }
    minor_bits_ += static_cast<double>(squares.bits()) / 2;
    scales_.push_back(scale);
  }
}

double RationalMatrix::inverse_steps() const {
  const auto size = static_cast<double>(size_);
  const double primes = minor_bits_ / prime_bits + 1;
  return size * size * (primes * (size / 32 + 2 + primes / 32) + 32 * product_steps(minor_bits_));
}

std::vector<Rational> RationalMatrix::minors(bool with_adjugate) const {
  const std::deque<Integer> cells(whole_.begin(), whole_.end());
  std::deque<Integer> minors(with_adjugate ? cells.size() + 1 : 1);
  const HeldBytes held(minors.size() * static_cast<std::size_t>(minor_bits_ / 8));
  const double cell_words = minor_bits_ / 64 / static_cast<double>(size_);
  Integer modulus(1);
  Integer candidate(Word{1} << prime_bits);
  for (double used_bits = 0, singular_bits = 0; used_bits < minor_bits_;) {
    mpz_nextprime(candidate.value, candidate.value);
    const Word prime = mpz_get_ui(candidate.value);
    spend_about(400 + static_cast<double>(cells.size()) * (0.5 + cell_words / 32) +
                static_cast<double>(minors.size()) * (1 + used_bits / 1024));
    std::vector<Word> residues;
    residues.reserve(cells.size() + 1);
    for (const Integer& cell : cells)
      residues.push_back(mpz_fdiv_ui(cell.value, prime));
    const Word determinant = eliminate(residues, size_, prime, with_adjugate);
    if (determinant == 0) {
      // Only 0 has more such factors than the bound allows.
      if ((singular_bits += prime_bits) >= minor_bits_)
        return {};
      continue;
    }
    residues.resize(minors.size() - 1);
    residues.push_back(determinant);
    const Multiplier divide(reciprocal(mpz_fdiv_ui(modulus.value, prime), prime), prime);
    for (std::size_t at = 0; at < minors.size(); ++at)
      mpz_addmul_ui(minors[at].value, modulus.value,
                    divide(residues[at] + prime - mpz_fdiv_ui(minors[at].value, prime)));
    mpz_mul_ui(modulus.value, modulus.value, prime);
    used_bits += prime_bits;
  }
  Integer half;
  mpz_fdiv_q_2exp(half.value, modulus.value, 1);
  std::vector<Rational> values;
  values.reserve(minors.size());
  for (Integer& minor : minors) {
    if (mpz_cmp(minor.value, half.value) > 0)
      mpz_sub(minor.value, minor.value, modulus.value);
    values.emplace_back(minor.value);
  }
  return values;
}

Rational RationalMatrix::determinant() const {
  const std::vector<Rational> found = minors(false);
  Rational divisor = 1;
  for (const Rational& scale : scales_)
    divisor *= scale;
  return found.empty() ? 0 : found.back() / divisor;
}

std::optional<std::vector<Rational>> RationalMatrix::inverse() const {
  std::vector<Rational> cells = minors(true);
  if (cells.empty())
    return std::nullopt;
  const Rational determinant = cells.back();
  cells.pop_back();
  for (std::size_t at = 0; at < cells.size(); ++at)
    cells[at] = cells[at] * scales_[at % size_] / determinant;
  return cells;
}

} // namespace flx
