#pragma once

#include <string>
#include <string_view>

namespace flx {

/// Any text as LaTeX for math mode, a line for each of its lines.
std::string latex_prose(std::string_view text);
/// The math-mode command for a character such as `θ` or `ħ`, or nothing.
std::string latex_symbol(char32_t character);

} // namespace flx
