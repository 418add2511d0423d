#pragma once

#include <string>
#include <string_view>

namespace flx::grammar {

enum class CharacterClass : unsigned char { Other, Letter, Mark, Space, Invisible };

CharacterClass class_of(char32_t character);

/// A name with each ligature, or letter of a mathematical alphabet, as the plain letters that it shows, and
/// with its accents composed, as in Unicode's form NFKC.
std::string plain_letters(std::string_view name);

} // namespace flx::grammar
