#include "runtime/program/bulk/text.hpp"

#include "runtime/io/encoding.hpp"

namespace flx::bulk {

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;
       text.remove_prefix(end + 1))
    parts.push_back(text.substr(0, end));
  parts.push_back(text);
  return parts;
}

std::string ascii_lowercase(std::string_view text) {
  std::string lower(text);
  for (char& character : lower)
    if (character >= 'A' && character <= 'Z')
      character += 'a' - 'A';
  return lower;
}

std::string extension_of(std::string_view path) {
  const std::size_t point = path.find_last_of("./");
  return point == std::string_view::npos || path[point] == '/' ? "" : ascii_lowercase(path.substr(point + 1));
}

std::string quoted(std::string_view text) {
  constexpr std::size_t max_characters = 60;
  const std::string repaired = repair_utf8(text.substr(0, 4 * max_characters + 4));
  std::string_view rest = repaired;
  std::string shown = "'";
  for (std::size_t count = 0; count < max_characters && !rest.empty(); ++count) {
    const char32_t character = take_code_point(rest);
    const bool is_control = character < ' ' || (character >= 0x7F && character < 0xA0);
    append_code_point(is_control ? U'?' : character, shown);
  }
  return shown + (rest.empty() ? "'" : "...'");
}

std::string listed(std::span<const std::string> names) {
  constexpr std::size_t max_names = 20;
  std::string list;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (index == max_names)
      return list + " and " + std::to_string(names.size() - index) + " more";
    if (index > 0)
      list += index + 1 == names.size() ? " and " : ", ";
    list += quoted(names[index]);
  }
  return list;
}

std::string counted(unsigned long long count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

} // namespace flx::bulk
