#include "codegen/exact/cpp_text.hpp"

#include "runtime/io/encoding.hpp"

#include <fmt/format.h>

#include <cctype>

namespace flx::exact {
namespace {

bool is_plain(char byte) { return byte >= ' ' && byte < '\x7f'; }

} // namespace

std::string string_literal(std::string_view text, std::string_view indent) {
  std::string literal = "\"";
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    if (byte == '\n')
      literal += indent.empty() || at + 1 == text.size() ? "\\n" : fmt::format("\\n\"\n{}\"", indent);
    else if (byte == '"' || byte == '\\' || (byte == '?' && literal.back() == '?'))
      literal += {'\\', byte};
    else if (is_plain(byte))
      literal += byte;
    else
      literal += fmt::format("\\{:03o}", byte == '\0' ? ' ' : static_cast<unsigned char>(byte));
  }
  return literal + "\"";
}

std::string comment_line(std::string_view text) {
  constexpr std::size_t longest = 100;
  std::string line = "// ";
  while (!text.empty() && line.size() < longest) {
    const char32_t character = take_code_point(text);
    // Letters and signs pass; controls and the marks that reorder text do not.
    const bool shown = character < 0x80 ? is_plain(static_cast<char>(character))
                                        : character > 0xA0 && (character < 0x2000 || character > 0x206F);
    if (shown || line.back() != ' ')
      append_code_point(shown ? character : U' ', line);
  }
  // A backslash at the end, or its trigraph, would join the next line to the comment.
  while (line.back() == ' ')
    line.pop_back();
  return line + (!text.empty() || line.back() == '\\' || line.ends_with("?\?/") ? " ...\n" : "\n");
}

std::string comma_separated(const std::vector<std::string>& items) {
  constexpr std::size_t longest_line = 2000;
  std::string text;
  std::size_t line_start = 0;
  for (const std::string& item : items) {
    const bool breaks = text.size() - line_start > longest_line;
    line_start = breaks ? text.size() : line_start;
    text += (text.empty() ? "" : (breaks ? ",\n    " : ", ")) + item;
  }
  return text;
}

std::string Identifiers::make(std::string_view name) {
  std::string stem;
  while (!name.empty()) {
    const char32_t character = take_code_point(name);
    if (character < 0x80 && std::isalnum(static_cast<int>(character)) != 0)
      stem += static_cast<char>(character);
    else if (character >= 0x80)
      stem += fmt::format("u{:04x}", static_cast<std::uint32_t>(character));
    else if (!stem.empty() && stem.back() != '_')
      stem += '_';
  }
  if (stem.empty() || std::isdigit(stem.front()) != 0)
    stem.insert(0, "v");
  if (stem.back() == '_')
    stem.pop_back();
  std::string identifier = stem + "_";
  while (!taken_.insert(identifier).second)
    identifier = fmt::format("{}_{}_", stem, ++repeats_);
  return identifier;
}

} // namespace flx::exact
