// Writes what runtime/read/unicode.cpp needs to know of Unicode, so that executables need not link utf8proc.

#include <utf8proc.h>

#include <array>
#include <cstdlib>
#include <fstream>
#include <string>
#include <string_view>

namespace {

constexpr char32_t code_points = 0x110000;

std::string_view class_of(char32_t character) {
  const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(character));
  if (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO)
    return "Letter";
  if (category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC)
    return "Mark";
  if (category == UTF8PROC_CATEGORY_ZS)
    return "Space";
  return category == UTF8PROC_CATEGORY_CF ? "Invisible" : "Other";
}

std::u32string normalized(std::u32string_view text, int form) {
  const auto options = static_cast<utf8proc_option_t>(form | UTF8PROC_STABLE);
  std::array<utf8proc_int32_t, 64> buffer{};
  utf8proc_ssize_t size = 0;
  for (const char32_t character : text)
    size += utf8proc_decompose_char(static_cast<utf8proc_int32_t>(character), buffer.data() + size,
                                    std::ssize(buffer) - size, options, nullptr);
  size = utf8proc_normalize_utf32(buffer.data(), size, options);
  return {buffer.begin(), buffer.begin() + size};
}

std::string number(char32_t character) { return std::to_string(static_cast<unsigned long>(character)) + ","; }

bool is_hangul_syllable(char32_t character) { return character >= 0xAC00 && character <= 0xD7A3; }

} // namespace

int main(int argc, char** argv) {
  std::string runs;
  std::string replacements;
  std::string compositions;
  std::string_view last_class;
  for (char32_t character = 0; character < code_points; ++character) {
    const std::string_view own_class = class_of(character);
    if (own_class != last_class)
      runs += "{" + number(character).append("CharacterClass::").append(own_class) + "},\n";
    last_class = own_class;
    if ((own_class != "Letter" && own_class != "Mark") || is_hangul_syllable(character))
      continue;
    const std::u32string alone(1, character);
    if (const std::u32string plain = normalized(alone, UTF8PROC_COMPOSE | UTF8PROC_COMPAT); plain != alone) {
      for (const char32_t part : plain)
        replacements += "{" + number(character) + number(part) + "},\n";
    } else if (const std::u32string parts = normalized(alone, UTF8PROC_DECOMPOSE); parts.size() > 1) {
      const std::u32string base = normalized(parts.substr(0, parts.size() - 1), UTF8PROC_COMPOSE);
      if (base.size() == 1)
        compositions += "{" + number(base[0]) + number(parts.back()) + number(character) + "},\n";
    }
  }
  std::ofstream out(argc == 2 ? argv[1] : "");
  out << "constexpr Run runs[] = {\n" << runs << "};\n";
  out << "constexpr Replacement replacements[] = {\n" << replacements << "};\n";
  out << "constexpr Composition compositions[] = {\n" << compositions << "};\n";
  return out.flush() ? EXIT_SUCCESS : EXIT_FAILURE;
}
