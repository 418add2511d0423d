#include "codegen/kernel/print/text.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

constexpr std::size_t line_width = 110;

Texts lines_of(const std::string& text) {
  Texts lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    lines.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return lines;
}

/// Compilers warn of the characters that turn the direction of text.
std::string without_direction_marks(std::string text) {
  for (const char last : {'\xaa', '\xab', '\xac', '\xad', '\xae'})
    text = replaced(text, std::string("\xe2\x80") + last, "");
  for (const char last : {'\xa6', '\xa7', '\xa8', '\xa9'})
    text = replaced(text, std::string("\xe2\x81") + last, "");
  return text;
}

} // namespace

std::string joined(const Texts& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data())
      text += separator;
    text += part;
  }
  return text;
}

std::string wrapped(const std::string& opening, const Texts& parts, const std::string& closing) {
  std::string text = opening;
  std::size_t line_start = opening.rfind('\n') + 1;
  for (const std::string& part : parts) {
    const bool is_first = &part == parts.data();
    text += is_first ? "" : ",";
    if (!is_first && text.size() - line_start + part.size() + 4 > line_width) {
      line_start = text.size() + 1;
      text += "\n   ";
    }
    text += is_first ? part : " " + part;
  }
  return text + closing;
}

std::string replaced(const std::string& text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t start = 0;
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, start)) {
    result.append(text, start, at - start).append(to);
    start = at + from.size();
  }
  return result.append(text, start);
}

std::string upper_case(std::string text) {
  for (char& letter : text)
    if (letter >= 'a' && letter <= 'z')
      letter = static_cast<char>(letter - 'a' + 'A');
  return text;
}

std::string indented(const std::string& lines) {
  std::string text;
  for (const std::string& line : lines_of(lines))
    text += line.empty() ? "\n" : "  " + line + "\n";
  return text;
}

std::string comment_lines(const std::string& text, std::string_view marker) {
  std::string comment;
  for (std::string line : lines_of(without_direction_marks(text))) {
    std::replace_if(
        line.begin(), line.end(), [](unsigned char byte) { return byte < ' '; }, ' ');
    line.erase(line.find_last_not_of(' ') + 1);
    // A backslash, or its trigraph, would join the next line to the comment.
    if (line.ends_with('\\') || line.ends_with("?\?/"))
      line += " .";
    comment += fmt::format("{}{}{}\n", marker, line.empty() ? "" : " ", line);
  }
  return comment;
}

std::string string_literal(const std::string& text) {
  std::string literal = "\"";
  for (const unsigned char byte : text) {
    const bool is_plain = byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\' && byte != '?';
    literal += is_plain ? std::string(1, static_cast<char>(byte)) : fmt::format("\\{:03o}", byte);
  }
  return literal + "\"";
}

} // namespace flx::kernel
