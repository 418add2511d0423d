#include "runtime/program/batch/read/decimals.hpp"

#include "runtime/program/batch/read/fixed_point.hpp"
#include "runtime/program/bulk/avx2.hpp"

#include <algorithm>
#include <array>
#include <limits>

#ifdef FLX_AVX2

namespace flx::batch {
namespace {

using namespace bulk;

constexpr std::size_t window = 32;
constexpr std::size_t max_digits = 22; ///< The largest power of ten that a double holds exactly.

/// The 32 bytes from index n select a window's last n bytes.
constexpr auto tail_masks = [] {
  std::array<unsigned char, 2 * window> masks{};
  std::fill(masks.begin() + window, masks.end(), 0xFF);
  return masks;
}();

/// By the number of decimals, then by the sign.
constexpr auto divisors = [] {
  std::array<std::array<double, 2>, max_digits + 1> powers{{{1, -1}}};
  for (std::size_t index = 1; index < powers.size(); ++index)
    powers[index] = {powers[index - 1][0] * 10, powers[index - 1][1] * 10};
  return powers;
}();

/// Returns the cell's digits, without its mark, as numbers of four digits each. `divisor` gets what turns
/// them into the value, or NaN.
FLX_AVX2 inline __m256i read_digits(const char* start, const char* end, char mark, double& divisor) {
  const std::size_t is_negative = *start == '-';
  const std::size_t size = end - start - is_negative;
  const __m256i bytes = load_32_bytes(end - window);
  const std::size_t after_mark = _lzcnt_u32(find_bytes(bytes, mark));
  const bool has_mark = after_mark < size;
  const std::size_t count = size - has_mark;
  divisor = std::numeric_limits<double>::quiet_NaN();
  if (count - 1 >= max_digits) [[unlikely]]
    return _mm256_setzero_si256();
  // What stands before the mark moves up one place, over it.
  const __m256i joined =
      _mm256_blendv_epi8(load_32_bytes(end - window - 1), bytes, load_32_bytes(&tail_masks[after_mark]));
  const __m256i digits = (joined ^ _mm256_set1_epi8('0')) & load_32_bytes(&tail_masks[count]);
  if (_mm256_movemask_epi8(_mm256_adds_epu8(digits, _mm256_set1_epi8(0x80 - 10))) == 0) [[likely]]
    divisor = divisors[after_mark * has_mark][is_negative];
  const __m256i twos = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));
  return _mm256_madd_epi16(twos, _mm256_set1_epi32(1 << 16 | 100));
}

/// Divides digits that are held exactly, as the sum of two doubles, and corrects the quotient by its exact
/// remainder. The result stands if a small error in the correction would not change it.
FLX_AVX2 inline __m256d divide(const __m256i* fours, __m256d divisor) {
  const __m256i weights = _mm256_set1_epi32(1 << 16 | 10'000);
  const __m256 first_pair =
      _mm256_castsi256_ps(_mm256_madd_epi16(_mm256_packus_epi32(fours[0], fours[1]), weights));
  const __m256 second_pair =
      _mm256_castsi256_ps(_mm256_madd_epi16(_mm256_packus_epi32(fours[2], fours[3]), weights));
  const __m256i even_eights = _mm256_castps_si256(_mm256_shuffle_ps(first_pair, second_pair, 0x88));
  const __m256i odd_eights = _mm256_castps_si256(_mm256_shuffle_ps(first_pair, second_pair, 0xDD));
  const __m256d top = _mm256_cvtepi32_pd(_mm256_castsi256_si128(odd_eights));
  const __m256d middle = _mm256_cvtepi32_pd(_mm256_extracti128_si256(even_eights, 1));
  const __m256d bottom = _mm256_cvtepi32_pd(_mm256_extracti128_si256(odd_eights, 1));

  const __m256d upper = _mm256_fmadd_pd(top, broadcast(1e8), middle);
  const __m256d high = _mm256_fmadd_pd(upper, broadcast(1e8), bottom);
  const __m256d low = _mm256_fmsub_pd(upper, broadcast(1e8), high) + bottom;
  const __m256d quotient = high / divisor;
  const __m256d correction = (_mm256_fnmadd_pd(quotient, divisor, high) + low) / divisor;
  const __m256d over = _mm256_fmadd_pd(correction, broadcast(1 + 0x1p-40), quotient);
  const __m256d under = _mm256_fmadd_pd(correction, broadcast(1 - 0x1p-40), quotient);
  return _mm256_or_pd(over, _mm256_cmp_pd(over, under, _CMP_NEQ_UQ));
}

FLX_AVX2 bool read_any_form(ColumnCells cells, std::size_t from, std::size_t count, char mark,
                            double* values) {
  constexpr std::size_t group = 32;
  __m256i fours[group] = {};
  double group_divisors[group];
  std::fill_n(group_divisors, group, 1);
  __m256d declined = _mm256_setzero_pd();
  for (std::size_t first = from; first < count; first += group) {
    const std::size_t size = std::min(group, count - first);
    for (std::size_t index = 0; index < size; ++index)
      fours[index] =
          read_digits(cells.start(first + index), cells.end(first + index), mark, group_divisors[index]);
    for (std::size_t index = 0; index < size; index += 4) {
      const __m256d four = divide(fours + index, _mm256_loadu_pd(group_divisors + index));
      declined = _mm256_or_pd(declined, _mm256_cmp_pd(four, four, _CMP_UNORD_Q));
      _mm256_storeu_pd(values + first + index, four);
    }
  }
  return _mm256_movemask_pd(declined) == 0;
}

} // namespace

bool read_decimals(const ColumnCells& cells, std::size_t count, DecimalMark mark, double* values) {
  // No cell holds a line end, so only whole numbers pass while the mark is unknown.
  const char character = mark == DecimalMark::Unknown ? '\n' : static_cast<char>(mark);
  return read_any_form(cells, read_fixed_point(cells, count, character, values), count, character, values);
}

} // namespace flx::batch

#endif
