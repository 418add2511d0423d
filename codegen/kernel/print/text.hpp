#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

namespace flx::kernel {

using Texts = std::vector<std::string>;

std::string joined(const Texts& parts, std::string_view separator = ", ");
/// `opening`, the parts with commas between them and `closing`, on as many lines as they need.
std::string wrapped(const std::string& opening, const Texts& parts, const std::string& closing);
std::string replaced(const std::string& text, std::string_view from, std::string_view to);
std::string upper_case(std::string text);
std::string indented(const std::string& lines);
/// A user's text as comment lines that nothing in it can end or extend.
std::string comment_lines(const std::string& text, std::string_view marker);
std::string string_literal(const std::string& text);

} // namespace flx::kernel
