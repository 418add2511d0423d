// The shortest digits of nearly all doubles, found four at a time.

#include "runtime/program/bulk/avx2.hpp"
#include "runtime/program/bulk/digit_layout.hpp"
#include "runtime/program/bulk/shortest.hpp"

#include <array>
#include <cmath>
#include <cstdint>

namespace flx::bulk {

#ifdef FLX_AVX2
namespace {

/// A power of ten to about 106 bits.
struct alignas(16) SplitPower {
  double high;
  double low;
};

constexpr int integer_exponent = 1075; ///< Of the doubles that are spaced 1 apart, as it is stored.
constexpr int exponents_covered = 900;

constexpr auto powers_of_ten = [] {
  __extension__ using Wide = unsigned __int128;
  constexpr int top_bit = 123;
  constexpr int low_bits = top_bit - 52;
  std::array<SplitPower, exponents_covered * 31 / 100> powers{};
  Wide significand = Wide{1} << top_bit;
  double unit = 0x1p-123;
  for (SplitPower& power : powers) {
    const Wide low = significand & ((Wide{1} << low_bits) - 1);
    power = {static_cast<double>(significand - low) * unit, static_cast<double>(low) * unit};
    for (significand *= 10; significand >> top_bit > 1; significand >>= 1)
      unit *= 2;
  }
  return powers;
}();

/// Zeros, then 17 digits from `digits_start`, then zeros.
using DigitRun = std::array<char, 32>;
constexpr int digits_start = 8;
constexpr int last_digit = digits_start + 16;

/// How a run of digits becomes a text with no exponent: masks for the bytes that stay and for those that move
/// past the point, and the characters between them.
struct alignas(32) Layout {
  std::array<char, 32> whole{};
  std::array<char, 32> fraction{};
  std::array<char, 32> marks{};
  int offset = 0; ///< Of the text's first byte in the run.
  int point = 0;
};

/// A number's shape is 4 * its scale + 2 * (it has only 16 digits) + (it is negative). The others have
/// exponents.
constexpr auto layouts = [] {
  std::array<Layout, 4 * (most_whole_digits + most_leading_zeros) + 2> all{};
  for (int shape = 0; shape < std::ssize(all); ++shape) {
    Layout& layout = all[shape];
    const int point = last_digit - shape / 4;
    layout.offset = std::min(digits_start + shape / 2 % 2, point - 1) - shape % 2;
    layout.point = point - layout.offset;
    for (int at = 0; at < std::ssize(layout.marks); ++at) {
      if (at < shape % 2)
        layout.marks[at] = '-';
      else if (at < layout.point)
        layout.whole[at] = -1;
      else if (at == layout.point)
        layout.marks[at] = '.';
      else if (at + layout.offset - 1 <= last_digit)
        layout.fraction[at] = -1;
      else
        layout.marks[at] = '0';
    }
  }
  return all;
}();

FLX_AVX2 inline void apply(const Layout& layout, const char* digits, NumberText& text) {
  const __m256i bytes = (load_32_bytes(digits + layout.offset) & load_32_bytes(&layout.whole)) |
                        (load_32_bytes(digits + layout.offset - 1) & load_32_bytes(&layout.fraction)) |
                        load_32_bytes(&layout.marks);
  const int last = 31 - static_cast<int>(_lzcnt_u32(~find_bytes(load_32_bytes(digits), '0'))) - layout.offset;
  const int size = last < layout.point ? layout.point : last + 2;
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(&text), bytes);
  text.size = size;
}

FLX_AVX2 inline __m256d absolute(__m256d value) { return _mm256_andnot_pd(broadcast(-0.0), value); }
FLX_AVX2 inline __m256d nearest(__m256d value) {
  return _mm256_round_pd(value, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}
FLX_AVX2 inline __m256d is_less(__m256d left, __m256d right) {
  return _mm256_cmp_pd(left, right, _CMP_LT_OQ);
}
/// The integer shows in the low bits.
FLX_AVX2 inline __m256i to_integer(__m256d whole) { return _mm256_castpd_si256(whole + broadcast(0x1p52)); }

/// Splits each lane's eight digits into two numbers of four.
FLX_AVX2 inline __m256i to_fours(__m256d whole) {
  const __m256i eights = to_integer(whole);
  const __m256i upper = _mm256_srli_epi64(_mm256_mul_epu32(eights, _mm256_set1_epi64x(109'951'163)), 40);
  return upper | _mm256_slli_epi64(eights - _mm256_mul_epu32(upper, _mm256_set1_epi64x(10'000)), 32);
}

/// Halves the digits of every part twice more.
FLX_AVX2 inline __m256i to_characters(__m256i fours) {
  const __m256i hundreds = _mm256_srli_epi16(_mm256_mulhi_epu16(fours, _mm256_set1_epi16(5243)), 3);
  const __m256i twos =
      hundreds | _mm256_slli_epi32(fours - _mm256_mullo_epi16(hundreds, _mm256_set1_epi16(100)), 16);
  const __m256i tens = _mm256_mulhi_epu16(twos, _mm256_set1_epi16(6554));
  return tens | _mm256_slli_epi16(twos - _mm256_mullo_epi16(tens, _mm256_set1_epi16(10)), 8) |
         _mm256_set1_epi8('0');
}

/// Seventeen digits for each of four values.
struct FourSignificands {
  __m256d first_sixteen;
  __m256d last;
};

/// The first sixteen digits, in numbers of four.
struct FourGrouped {
  __m256i first_half;
  __m256i second_half;
};

FLX_AVX2 inline FourGrouped group_digits(__m256d first_sixteen) {
  const __m256d upper = _mm256_floor_pd(first_sixteen / broadcast(1e8));
  return {to_fours(upper), to_fours(_mm256_fnmadd_pd(upper, broadcast(1e8), first_sixteen))};
}

FLX_AVX2 inline void store_digits(const FourGrouped& grouped, __m256d last, DigitRun* runs) {
  const __m256i first_half = to_characters(grouped.first_half);
  const __m256i second_half = to_characters(grouped.second_half);
  const __m256i zeros = _mm256_set1_epi8('0');
  const __m256i tail = (to_integer(last) & _mm256_set1_epi64x(0xF)) | zeros;
  const __m256i even[] = {_mm256_unpacklo_epi64(zeros, first_half), _mm256_unpacklo_epi64(second_half, tail)};
  const __m256i odd[] = {_mm256_unpackhi_epi64(zeros, first_half), _mm256_unpackhi_epi64(second_half, tail)};
  auto* const out = reinterpret_cast<__m256i*>(runs);
  _mm256_storeu_si256(out, _mm256_permute2x128_si256(even[0], even[1], 0x20));
  _mm256_storeu_si256(out + 1, _mm256_permute2x128_si256(odd[0], odd[1], 0x20));
  _mm256_storeu_si256(out + 2, _mm256_permute2x128_si256(even[0], even[1], 0x31));
  _mm256_storeu_si256(out + 3, _mm256_permute2x128_si256(odd[0], odd[1], 0x31));
}

/// A value times a power of ten, as a whole number and a small rest.
struct FourScaled {
  __m256d rough;
  __m256d excess;
  __m256d power;
  __m256i scale; ///< The power's exponent, or -1 where the value is out of range.
};

/// Scales each value so that doubles near it lie between 0.1 and 1 apart.
FLX_AVX2 inline FourScaled scale_four(const double* values) {
  const __m256d value = absolute(_mm256_loadu_pd(values));
  const __m256i places =
      _mm256_set1_epi64x(integer_exponent) - _mm256_srli_epi64(_mm256_castpd_si256(value), 52);
  const __m256i is_covered = _mm256_cmpgt_epi64(places, _mm256_setzero_si256()) &
                             _mm256_cmpgt_epi64(_mm256_set1_epi64x(exponents_covered), places);
  // 78913 / 2^18 is log10(2).
  const __m256i scale =
      _mm256_srli_epi64(_mm256_mul_epu32(places & is_covered, _mm256_set1_epi64x(78'913)), 18);
  const __m256d even = _mm256_loadu2_m128d(&powers_of_ten[scale[2]].high, &powers_of_ten[scale[0]].high);
  const __m256d odd = _mm256_loadu2_m128d(&powers_of_ten[scale[3]].high, &powers_of_ten[scale[1]].high);
  const __m256d power = _mm256_unpacklo_pd(even, odd);

  const __m256d rough = nearest(value * power);
  const __m256d excess =
      _mm256_fmadd_pd(value, _mm256_unpackhi_pd(even, odd), _mm256_fmsub_pd(value, power, rough));
  return {rough, excess, power, scale | ~is_covered};
}

/// Schubfach's observation (Giulietti), in floating point: either the nearest integer reads back to a scaled
/// value, and nothing is shorter, or the nearest tenth does. A shape is negative where the value is out of
/// range or too near a tie to tell.
FLX_AVX2 inline void find_four(const double* values, const FourScaled& scaled, FourSignificands& significands,
                               std::int64_t* shapes) {
  const __m256d value = absolute(_mm256_loadu_pd(values));
  const auto& [rough, excess, power, scale] = scaled;
  const __m256d fraction = excess - nearest(excess);
  const __m256d binade = _mm256_and_pd(value, broadcast(HUGE_VAL));
  const __m256d reach = binade * broadcast(0x1p-53) * power;
  const __m256d tenths = fraction * broadcast(10);
  const __m256d last = _mm256_andnot_pd(is_less(absolute(fraction), reach), nearest(tenths));
  const __m256d borrows = is_less(last, broadcast(0));
  significands = {rough + nearest(excess) - _mm256_and_pd(borrows, broadcast(1)),
                  last + _mm256_and_pd(borrows, broadcast(10))};

  const __m256d tolerance = broadcast(1e-9);
  const __m256d is_near_tie =
      _mm256_or_pd(is_less(absolute(absolute(fraction) - reach), tolerance),
                   is_less(broadcast(0.5) - tolerance, absolute(tenths - nearest(tenths))));
  // Below a power of two, doubles lie closer together.
  const __m256d is_lopsided =
      _mm256_and_pd(_mm256_cmp_pd(value, binade, _CMP_EQ_OQ), is_less(tolerance, absolute(fraction)));
  const __m256i is_short = _mm256_castpd_si256(is_less(significands.first_sixteen, broadcast(1e15)));
  const __m256i shape = _mm256_slli_epi64(scale, 2) | (is_short & _mm256_set1_epi64x(2)) |
                        _mm256_srli_epi64(load_32_bytes(values), 63);
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(shapes),
                      shape | _mm256_castpd_si256(_mm256_or_pd(is_near_tie, is_lopsided)));
}

FLX_AVX2 inline void write_with_exponent(int shape, const char* digits, NumberText& text) {
  const unsigned significant = ~find_bytes(load_32_bytes(digits), '0');
  char* const out = reinterpret_cast<char*>(&text);
  text.size = lay_out(shape % 2 == 1, digits, static_cast<int>(_tzcnt_u32(significant)),
                      32 - static_cast<int>(_lzcnt_u32(significant)), last_digit - shape / 4, out) -
              out;
}

FLX_AVX2 void write_with_avx2(const double* values, std::size_t count, NumberText* texts) {
  constexpr std::size_t group = Kernel::lane_group;
  alignas(32) DigitRun runs[group + 1];
  std::int64_t shapes[group];
  FourScaled scaled[group / 4];
  FourGrouped grouped[group / 4];
  FourSignificands significands[group / 4];
  for (std::size_t start = 0; start < count; start += group) {
    const std::size_t size = std::min(group, count - start);
    // Each step is a long chain of operations, and the processor overlaps more of them in short loops.
    for (std::size_t index = 0; index < size; index += 4)
      scaled[index / 4] = scale_four(values + start + index);
    for (std::size_t index = 0; index < size; index += 4)
      find_four(values + start + index, scaled[index / 4], significands[index / 4], shapes + index);
    for (std::size_t index = 0; index < size; index += 4)
      grouped[index / 4] = group_digits(significands[index / 4].first_sixteen);
    for (std::size_t index = 0; index < size; index += 4)
      store_digits(grouped[index / 4], significands[index / 4].last, runs + index);
    for (std::size_t index = 0; index < size; ++index) {
      const char* const digits = reinterpret_cast<const char*>(runs) + index * sizeof(DigitRun);
      if (static_cast<std::size_t>(shapes[index]) < layouts.size()) [[likely]]
        apply(layouts[shapes[index]], digits, texts[start + index]);
      else if (shapes[index] < 0)
        write_shortest(values[start + index], texts[start + index]);
      else
        write_with_exponent(static_cast<int>(shapes[index]), digits, texts[start + index]);
    }
  }
}

} // namespace
#endif

void write_shortest(const double* values, std::size_t count, NumberText* texts, [[maybe_unused]] Simd limit) {
#ifdef FLX_AVX2
  if (std::min(limit, supported_simd()) >= Simd::Avx2)
    return write_with_avx2(values, count, texts);
#endif
  for (std::size_t index = 0; index < count; ++index)
    write_shortest(values[index], texts[index]);
}

} // namespace flx::bulk
