#pragma once

#include <sstream>
#include <string>
#include <vector>

namespace flx::test {

inline std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);)
    lines.push_back(line);
  return lines;
}

/// A trailing `...` matches any ending.
inline bool matches_line(const std::string& wanted, const std::string& got) {
  return wanted.ends_with("...") ? got.starts_with(wanted.substr(0, wanted.size() - 3)) : got == wanted;
}

} // namespace flx::test
