#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace flx::bulk {

inline bool is_digit(char character) { return character >= '0' && character <= '9'; }
/// Space, and the control characters that exports pad with.
inline bool is_blank(char character) {
  return static_cast<unsigned char>(character) <= ' ' &&
         (character == ' ' || (character >= '\t' && character <= '\r') || character == '\0' ||
          character == '\x1A');
}

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front()))
    text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back()))
    text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator);
std::string ascii_lowercase(std::string_view text);
/// In lower case and without the point; empty if there is none.
std::string extension_of(std::string_view path);

/// A user's text for a message: in quotes, cut short if long, and harmless to a terminal.
std::string quoted(std::string_view text);
/// "'a', 'b' and 'c'", cut short if long.
std::string listed(std::span<const std::string> names);
/// "1 row", "2 rows".
std::string counted(unsigned long long count, const std::string& noun);

} // namespace flx::bulk
