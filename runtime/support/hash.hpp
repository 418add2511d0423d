#pragma once

#include <cstdint>
#include <string_view>

namespace flx {

/// The same on every machine, since formulas are ordered by hash. The finaliser is SplitMix64's.
constexpr std::uint64_t mix_hash(std::uint64_t seed, std::uint64_t value) {
  std::uint64_t bits = seed * 0x9e3779b97f4a7c15ULL + value + 0x632be59bd9b4e019ULL;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebULL;
  return bits ^ (bits >> 31U);
}

constexpr std::uint64_t hash_text(std::string_view text) {
  std::uint64_t hash = text.size();
  for (const char byte : text)
    hash = mix_hash(hash, static_cast<unsigned char>(byte));
  return hash;
}

} // namespace flx
