#include "runtime/print/excerpt.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

namespace flx {
namespace {

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

std::size_t width(std::string_view text) {
  return static_cast<std::size_t>(
      std::count_if(text.begin(), text.end(), [](char byte) { return !continues_character(byte); }));
}

/// Control characters would move the cursor, or let a file drive the terminal.
std::string printable(std::string_view text) {
  std::string shown(text);
  std::replace_if(
      shown.begin(), shown.end(),
      [](char byte) { return static_cast<unsigned char>(byte) < ' ' || byte == '\x7f'; }, ' ');
  return shown;
}

} // namespace

std::string render_diagnostic(Severity severity, const Excerpt& excerpt, std::string_view message,
                              std::string_view fix, bool colour) {
  constexpr std::size_t margin = 70;
  static constexpr std::array labels{"error: ", "warning: ", "note: "};
  static constexpr std::array tints{"1;31", "1;35", "1;36"};
  const auto paint = [&](const char* tint, const std::string& text) {
    return colour ? "\x1b[" + std::string(tint) + "m" + text + "\x1b[0m" : text;
  };
  const auto level = static_cast<std::size_t>(severity);
  const std::string_view text = excerpt.text;
  const std::size_t begin = std::min(excerpt.begin, text.size());
  const std::string line = std::to_string(excerpt.line);
  const std::string place =
      excerpt.line == 0 ? "" : ":" + line + ":" + std::to_string(width(text.substr(0, begin)) + 1);
  std::string out = paint("1", printable(excerpt.file) + place + ": ") + paint(tints[level], labels[level]) +
                    paint("1", printable(message)) + "\n";
  if (excerpt.line == 0)
    return out;

  std::size_t first = begin > 2 * margin ? begin - margin : 0;
  std::size_t last = std::min(text.size(), begin + 2 * margin);
  while (first > 0 && continues_character(text[first]))
    --first;
  while (last < text.size() && continues_character(text[last]))
    ++last;
  const std::string lead = first > 0 ? "..." : "";
  const std::string gutter = std::string(std::max<std::size_t>(line.size(), 5), ' ') + " | ";
  const std::string indent =
      gutter + std::string(lead.size() + width(text.substr(first, begin - first)), ' ');
  const std::size_t marked = width(text.substr(begin, std::clamp(excerpt.end, begin, last) - begin));
  out += gutter.substr(line.size(), gutter.size() - line.size() - 3) + line + " | " + lead +
         printable(text.substr(first, last - first)) + (last < text.size() ? "...\n" : "\n");
  out += indent + paint("1;32", "^" + std::string(std::max<std::size_t>(marked, 1) - 1, '~')) + "\n";
  return fix.empty() ? out : out + indent + paint("32", printable(fix)) + "\n";
}

bool wants_colour() {
  const char* refusal = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (refusal == nullptr || *refusal == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

} // namespace flx
