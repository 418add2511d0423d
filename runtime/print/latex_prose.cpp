#include "runtime/print/latex_prose.hpp"

#include "runtime/io/encoding.hpp"

namespace flx {

std::string latex_prose(std::string_view text) {
  std::string escaped = "\\text{";
  while (!text.empty()) {
    const char32_t character = take_code_point(text);
    const auto is_among = [&](std::u32string_view all) {
      return all.find(character) != std::u32string_view::npos;
    };
    if (character == U'\n') {
      escaped += "}\n\\text{";
    } else if (is_among(U"#$%&_{}")) {
      escaped += {'\\', static_cast<char>(character)};
    } else if (is_among(U"\\^~<>|\"`")) {
      // The text fonts have other glyphs in these places.
      escaped += "\\texttt{\\char" + std::to_string(character) + "}";
    } else if (const std::string command = latex_symbol(character); !command.empty()) {
      escaped += "\\ensuremath{" + command + "}";
    } else {
      append_code_point(character < U' ' ? U' ' : character, escaped);
    }
  }
  return escaped + "}";
}

} // namespace flx
