#include "runtime/program/batch/read/names.hpp"

#include "runtime/io/encoding.hpp"
#include "runtime/program/bulk/text.hpp"

namespace flx::batch {
namespace {

char32_t lowercase(char32_t letter) {
  const auto is_within = [&](char32_t first, char32_t last) { return letter >= first && letter <= last; };
  if (is_within('A', 'Z') || (is_within(U'À', U'Þ') && letter != U'×') || is_within(U'Α', U'Ω') ||
      is_within(U'А', U'Я'))
    return letter + 0x20;
  if (is_within(U'Ѐ', U'Џ'))
    return letter + 0x50;
  return letter == U'\u00B5' ? U'μ' : letter == U'ς' ? U'σ' : letter;
}

/// Writes an accented letter as its base and a combining mark, as macOS stores it.
void append_decomposed(char32_t letter, std::string& out) {
  constexpr struct {
    char32_t mark;
    std::u32string_view letters;
    std::string_view bases;
  } accents[] = {{0x300, U"àèìòù", "aeiou"}, {0x301, U"áéíóúý", "aeiouy"}, {0x302, U"âêîôû", "aeiou"},
                 {0x303, U"ãñõ", "ano"},     {0x308, U"äëïöüÿ", "aeiouy"}, {0x30A, U"å", "a"},
                 {0x327, U"ç", "c"}};
  for (const auto& [mark, letters, bases] : accents) {
    if (const std::size_t index = letter < 0x80 ? letters.npos : letters.find(letter);
        index != letters.npos) {
      out += bases[index];
      letter = mark;
      break;
    }
  }
  append_code_point(letter, out);
}

} // namespace

std::string tidy_name(std::string_view name) {
  const std::string repaired = repair_utf8(name);
  std::string visible;
  for (std::string_view rest = repaired; !rest.empty();) {
    const char32_t character = take_code_point(rest);
    if (character != U'\uFEFF' && character != U'\u200B')
      append_code_point(character == U'\u00A0' || character == U'\u3000' ? ' ' : character, visible);
  }
  const std::string_view tidy = bulk::trimmed(visible);
  return std::string(tidy.size() > 1 && tidy[0] == '#' ? bulk::trimmed(tidy.substr(1)) : tidy);
}

std::string folded_name(std::string_view name) {
  const std::string tidy = tidy_name(name);
  std::string folded;
  for (std::string_view rest = tidy; !rest.empty();)
    append_decomposed(lowercase(take_code_point(rest)), folded);
  return folded;
}

} // namespace flx::batch
