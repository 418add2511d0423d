#include "runtime/read/unicode.hpp"

#include "runtime/io/encoding.hpp"

#include <algorithm>

namespace flx::grammar {
namespace {

struct Run {
  char32_t first;
  CharacterClass kind;
};

/// A character that stands for several has an entry for each.
struct Replacement {
  char32_t character;
  char32_t plain;
};

struct Composition {
  char32_t base;
  char32_t mark;
  char32_t composed;
};

#include "unicode_tables.inc"

void append_composing(char32_t character, std::u32string& letters) {
  if (!letters.empty() && class_of(character) == CharacterClass::Mark) {
    for (const auto& [base, mark, composed] : compositions) {
      if (base == letters.back() && mark == character) {
        letters.back() = composed;
        return;
      }
    }
  }
  letters += character;
}

} // namespace

CharacterClass class_of(char32_t character) {
  const auto has_begun = [&](const Run& run) { return run.first <= character; };
  return std::partition_point(std::begin(runs), std::end(runs), has_begun)[-1].kind;
}

std::string plain_letters(std::string_view name) {
  if (std::all_of(name.begin(), name.end(),
                  [](char byte) { return static_cast<unsigned char>(byte) < 0x80; }))
    return std::string(name);
  std::u32string letters;
  while (!name.empty()) {
    const char32_t character = take_code_point(name);
    const auto [first, last] = std::equal_range(
        std::begin(replacements), std::end(replacements), Replacement{character, 0},
        [](const Replacement& a, const Replacement& b) { return a.character < b.character; });
    if (first == last)
      append_composing(character, letters);
    for (const Replacement* part = first; part != last; ++part)
      append_composing(part->plain, letters);
  }
  std::string plain;
  for (const char32_t letter : letters)
    append_code_point(letter, plain);
  return plain;
}

} // namespace flx::grammar
