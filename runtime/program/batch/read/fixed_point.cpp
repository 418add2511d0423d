#include "runtime/program/batch/read/fixed_point.hpp"

#include "runtime/program/bulk/avx2.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#ifdef FLX_AVX2

namespace flx::batch {
namespace {

using namespace bulk;

/// A cell is read at the right of a window of this many bytes, two windows a register.
constexpr std::size_t window = 16;
using Window = std::array<char, window>;

/// The window from index n selects the last n + 1 bytes.
constexpr auto tail_masks = [] {
  std::array<char, 2 * window - 1> masks{};
  std::fill(masks.begin() + window - 1, masks.end(), -1);
  return masks;
}();

/// What the cells with some number of decimals have in common. Bytes are compared after an xor with '0'.
struct Form {
  Window mark_place{};   ///< -1 where the mark stands.
  Window largest{};      ///< 9 for a digit, and 0 for the mark once it is cleared.
  Window without_mark{}; ///< The shuffle that moves the whole digits up, over the mark.
  double divisor = 1;
};

/// By the number of decimals. With none, there is no mark.
constexpr auto forms = [] {
  std::array<Form, window> all{};
  for (std::size_t decimals = 0; decimals < window; ++decimals) {
    Form& form = all[decimals];
    form.divisor = decimals == 0 ? 1 : 10 * all[decimals - 1].divisor;
    for (std::size_t at = 0; at < window; ++at) {
      const bool is_mark = decimals > 0 && at + decimals + 1 == window;
      const bool moves = decimals > 0 && at + decimals < window;
      form.mark_place[at] = is_mark ? -1 : 0;
      form.largest[at] = is_mark ? 0 : 9;
      form.without_mark[at] = static_cast<char>(at - moves);
    }
  }
  return all;
}();

FLX_AVX2 inline __m256i load_windows(const char* first, const char* second) {
  return _mm256_loadu2_m128i(reinterpret_cast<const __m128i*>(second),
                             reinterpret_cast<const __m128i*>(first));
}
FLX_AVX2 inline __m256i twice(const Window& bytes) { return load_windows(bytes.data(), bytes.data()); }

struct TwoCells {
  __m256i fours;   ///< The digits, as numbers of four digits each.
  __m256i minuses; ///< Not zero in the window of a negative number.
  __m256i faults;  ///< Not zero in the window of a cell that does not have the form.
};

/// `first` and `second` are the cells' sizes less one.
FLX_AVX2 inline TwoCells read_two(__m256i bytes, std::size_t first, std::size_t second, const Form& form,
                                  __m256i marks) {
  const __m256i in_cell = load_windows(&tail_masks[first % window], &tail_masks[second % window]);
  const __m256i cell = (bytes ^ _mm256_set1_epi8('0')) & in_cell;
  // A sign may stand only first, and not last.
  const __m256i sign_place = _mm256_srli_si256(_mm256_set1_epi8(-1), 1) & ~_mm256_slli_si256(in_cell, 1);
  const __m256i minuses = _mm256_cmpeq_epi8(cell, _mm256_set1_epi8('-' ^ '0')) & sign_place;
  const __m256i digits = (cell & ~minuses) ^ marks;
  const __m256i twos = _mm256_maddubs_epi16(_mm256_shuffle_epi8(digits, twice(form.without_mark)),
                                            _mm256_set1_epi16(1 << 8 | 10));
  return {_mm256_madd_epi16(twos, _mm256_set1_epi32(1 << 16 | 100)), minuses,
          _mm256_subs_epu8(digits, twice(form.largest))};
}

/// Of 64-bit lanes below 2^52.
FLX_AVX2 inline __m256d to_doubles(__m256i wholes) {
  return _mm256_or_pd(_mm256_castsi256_pd(wholes), broadcast(0x1p52)) - broadcast(0x1p52);
}

/// Fifteen digits and their divisor are exact, and sixteen have no divisor, so there is one rounding.
FLX_AVX2 inline __m256d to_values(const TwoCells& even, const TwoCells& odd, double divisor) {
  const __m256i eights =
      _mm256_madd_epi16(_mm256_packus_epi32(even.fours, odd.fours), _mm256_set1_epi32(1 << 16 | 10'000));
  const __m256d digits = _mm256_fmadd_pd(to_doubles(eights & _mm256_set1_epi64x(0xFFFF'FFFF)), broadcast(1e8),
                                         to_doubles(_mm256_srli_epi64(eights, 32)));
  const __m256i is_positive =
      _mm256_cmpeq_epi64(_mm256_packs_epi16(even.minuses, odd.minuses), _mm256_setzero_si256());
  return _mm256_or_pd(digits / broadcast(divisor),
                      _mm256_andnot_pd(_mm256_castsi256_pd(is_positive), broadcast(-0.0)));
}

FLX_AVX2 std::size_t read_form(ColumnCells cells, std::size_t count, Form form, char mark, double* values) {
  const __m256i marks = twice(form.mark_place) & _mm256_set1_epi8(static_cast<char>(mark ^ '0'));
  std::size_t row = 0;
  for (; row + 4 <= count; row += 4) {
    const char* windows[4];
    std::size_t last[4];
#pragma GCC unroll 4
    for (std::size_t index = 0; index < 4; ++index) {
      windows[index] = cells.end(row + index) - window;
      last[index] = cells.end(row + index) - cells.start(row + index) - 1;
    }
    const TwoCells even = read_two(load_windows(windows[0], windows[2]), last[0], last[2], form, marks);
    const TwoCells odd = read_two(load_windows(windows[1], windows[3]), last[1], last[3], form, marks);
    const __m256i faults = even.faults | odd.faults;
    if ((last[0] | last[1] | last[2] | last[3]) >= window || _mm256_testz_si256(faults, faults) == 0)
      break;
    _mm256_storeu_pd(values + row, to_values(even, odd, form.divisor));
  }
  return row;
}

} // namespace

std::size_t read_fixed_point(const ColumnCells& cells, std::size_t count, char mark, double* values) {
  if (count == 0)
    return 0;
  const std::string_view first(cells.start(0), cells.end(0));
  const std::size_t at = first.rfind(mark);
  const std::size_t decimals = at == std::string_view::npos ? 0 : first.size() - at - 1;
  return decimals < window ? read_form(cells, count, forms[decimals], mark, values) : 0;
}

} // namespace flx::batch

#endif
