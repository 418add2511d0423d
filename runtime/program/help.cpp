#include "runtime/program/help.hpp"

#include "runtime/program/bulk/text.hpp"
#include "runtime/support/limit_options.hpp"

namespace flx {
namespace {

std::string row(const std::string& left, const std::string& right) {
  constexpr std::size_t column = 34;
  return "  " + left + std::string(left.size() < column ? column - left.size() : 2, ' ') + right + "\n";
}

std::string indented(std::string_view lines, const char* indent) {
  std::string text;
  for (const std::string_view line :
       lines.empty() ? std::vector<std::string_view>() : bulk::split(lines, '\n'))
    text += indent + std::string(line) + "\n";
  return text;
}

} // namespace

std::string help_text(const Executable& executable, const std::string& program) {
  std::string text = "Usage: " + program +
                     " [FUNCTION ARGUMENT...] [OPTION...]\n\nWith no function, prints the program's lines.\n";
  if (!executable.exports.empty()) {
    text += "An argument is a number or a formula: 1/3, -2.5, 'a + 1', '[1 2 3]'.\n\nExports:\n";
    for (const Export& entry : executable.exports)
      text += indented(entry.signature, "  ") + indented(entry.comment, "      ");
  }
  text += "\nOptions:\n";
  text += row("--approx", "Compute in double precision, with native code");
  text += row("--batch FILE [-o FILE]", "Call for each row of a table; see --batch --help");
  text += row("--grid x=FROM:TO:COUNT", "The same, on rows that it makes");
  text += row("--plot FILE", "Draw to a .png or .svg file; see --plot --help");
  text += row("--format text|latex", "How the result of a call is printed");
  text += row("--bignum", "Allow integers of 2^64 and more in it");
  for (const LimitOption& limit : limit_options)
    text += row(std::string(limit.flag) + " N", limit.help);
  return text + "\nStatus: 0 done, 1 the program or the data has an error, 2 wrong usage.\n";
}

} // namespace flx
