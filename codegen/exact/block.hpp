#pragma once

#include "codegen/exact/cpp_text.hpp"

#include <algorithm>

namespace flx::exact {

/// A C++ expression of type Value.
struct Code {
  std::string text;
  int depth = 0;
  bool is_operation = false; ///< It needs brackets beside an operator.
  bool is_int = false; ///< It is an `int` literal, which converts to a Value but has C++'s own operators.

  std::string operand() const {
    return is_operation ? "(" + text + ")" : (is_int ? "Value(" + text + ")" : text);
  }
};

/// The statements of a function or a lambda. All values are pure, so any may be named ahead of its use.
class Block {
public:
  explicit Block(Identifiers& identifiers) : identifiers_(identifiers) {}

  Identifiers& identifiers() const { return identifiers_; }
  bool empty() const { return lines_.empty(); }
  void add_line(std::string line) { lines_.push_back(std::move(line)); }

  Code named(const Code& value, std::string_view name) {
    Code variable{identifiers_.make(name)};
    add_line("const Value " + variable.text + " = " + value.text + ";");
    return variable;
  }

  /// Code made of parts. What nests deeper than a reader, or a C++ compiler, would like is given a name.
  Code composed(std::string text, const std::vector<Code>& parts, bool is_operation = false) {
    constexpr int deepest = 12;
    Code code{std::move(text), 1, is_operation};
    for (const Code& part : parts)
      code.depth = std::max(code.depth, part.depth + 1);
    return code.depth > deepest ? named(code, "part") : code;
  }

  /// In braces, ending with the statement `last`.
  std::string finish(const std::string& last) const;

private:
  Identifiers& identifiers_;
  std::vector<std::string> lines_;
};

/// `a, b, c`.
std::string listed(const std::vector<Code>& items);

} // namespace flx::exact
