#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

enum class Format : unsigned char { Text, Latex };

/// The formula as it stands, without the reductions of reduce.hpp. Text is Fluxion that reads back to it.
std::string to_string(const Expr& formula, Format format = Format::Text);

/// A name, set in the format.
std::string name_text(std::string_view name, Format format);

} // namespace flx
