#pragma once

// Users' text as C++ that cannot become code.

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace flx::exact {

/// A string literal. With an `indent`, it goes on after each line break on a new line.
std::string string_literal(std::string_view text, std::string_view indent = {});
/// One `//` comment line, cut short if it is long.
std::string comment_line(std::string_view text);
std::string comma_separated(const std::vector<std::string>& items);

/// Makes distinct identifiers. Each ends in `_`, which no keyword or macro does.
class Identifiers {
public:
  std::string make(std::string_view name);

private:
  std::set<std::string> taken_;
  std::size_t repeats_ = 0;
};

} // namespace flx::exact
