#pragma once

// Reads an executable's arguments and the cells of its tables, with the compiler's own lexer and parser. A
// text may be any formula whose only bound variables are those of rules.

#include "runtime/expr/expr.hpp"
#include "runtime/value/value.hpp"

#include <stdexcept>

namespace flx {

class ReadError : public std::runtime_error {
public:
  ReadError(std::size_t offset, const std::string& reason) : std::runtime_error(reason), offset_(offset) {}
  /// In bytes from the start of the text.
  std::size_t offset() const { return offset_; }

private:
  std::size_t offset_;
};

/// Any name that is not built in is a real symbol. The result may be an error literal.
Value read_value(std::string_view text);
/// The same for a scalar or a condition, in which powers take their principal values; throws MathError for
/// anything else.
Expr read_formula(std::string_view text);

} // namespace flx
