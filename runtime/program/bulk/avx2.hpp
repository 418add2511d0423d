#pragma once

// Functions marked FLX_AVX2 may be called only where `supported_simd()` is Simd::Avx2 or wider.

#ifdef __x86_64__
#include <immintrin.h>

#define FLX_AVX2 __attribute__((target("avx2,fma,bmi,bmi2,lzcnt,popcnt")))

namespace flx::bulk {

FLX_AVX2 inline __m256i load_32_bytes(const void* bytes) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(bytes));
}

/// One bit for each byte that is this character.
FLX_AVX2 inline unsigned find_bytes(__m256i bytes, char character) {
  return _mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(character)));
}

FLX_AVX2 inline __m256d broadcast(double value) { return _mm256_set1_pd(value); }

} // namespace flx::bulk
#endif
