#pragma once

#include <string>
#include <string_view>

namespace flx {

enum class Severity : unsigned char { Error, Warning, Note };

/// A marked stretch of one line of source. Offsets are in bytes from the start of the line.
struct Excerpt {
  std::string_view file;
  std::size_t line = 0;
  std::string_view text;
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// A message in Clang's manner: the place, the message, the line, a mark under it and the fix under that.
std::string render_diagnostic(Severity severity, const Excerpt& excerpt, std::string_view message,
                              std::string_view fix, bool colour);

/// Whether standard error is a terminal whose user has not asked for no colour.
bool wants_colour();

} // namespace flx
