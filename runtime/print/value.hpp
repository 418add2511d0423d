#pragma once

#include "runtime/print/formula.hpp"
#include "runtime/value/value.hpp"

namespace flx {

/// The value as a program prints it, reduced. Text is Fluxion that reads back to the same value.
std::string to_string(const Value& value, Format format = Format::Text);
/// The same, in brackets unless it can stand beside any operator.
std::string operand_text(const Value& value, Format format);
/// Text cut to a length that suits a message.
std::string brief_text(const Value& value);

} // namespace flx
