#pragma once

#include "runtime/program/bulk/kernel.hpp"
#include "runtime/program/bulk/mode.hpp"
#include "runtime/program/bulk/text.hpp"

#include <cstdint>
#include <initializer_list>
#include <optional>

namespace flx::bulk {

/// `name=value`, as --set and its like take.
struct Assignment {
  std::string name;
  std::string value;
};

/// A command line, read from left to right. An option's value is the next word or follows `=`.
class Words {
public:
  explicit Words(std::span<const std::string> words) : words_(words) {}

  bool empty() const { return words_.empty(); }
  bool at_option() const;
  std::string take();

  /// Each takes the next word only if it is this option.
  bool take_flag(std::string_view option);
  std::optional<std::string> take_value(std::string_view option);
  /// `a=1,b=2` or one assignment; a comma counts only where another `name=` follows.
  bool take_assignments(std::string_view option, std::vector<Assignment>& assignments);

private:
  std::span<const std::string> words_;
};

struct CommonOptions {
  std::vector<std::string> functions;
  std::vector<Assignment> settings;
  unsigned threads = 0; ///< 0 for every core.
  Simd simd = Simd::Avx512;
  bool wants_help = false;

  /// Takes function names or one of the options above. Anything else is a UsageError.
  void take_from(Words& words, std::string_view mode);
};

std::uint64_t read_count(std::string_view text, std::string_view what, std::uint64_t least,
                         std::uint64_t most);

template <class Value> struct Choice {
  std::string_view name;
  Value value;
};

template <class Value>
Value read_choice(std::string_view text, std::string_view option,
                  std::initializer_list<Choice<Value>> choices) {
  std::vector<std::string> names;
  for (const auto& [name, value] : choices) {
    if (name == ascii_lowercase(text))
      return value;
    names.emplace_back(name);
  }
  throw UsageError(std::string(option) + " takes one of " + listed(names) + ", not " + quoted(text));
}

} // namespace flx::bulk
