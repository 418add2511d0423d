#pragma once

// Values on the command line, such as `2.5`, `1/3` or `-2*pi`. `what` names the option in a UsageError.

#include "runtime/program/native.hpp"
#include "runtime/value/value.hpp"

#include <string>
#include <string_view>

namespace flx::bulk {

/// As the language reads it, and `true` and `false` in any case. Throws ReadError.
Value read_exact(std::string_view text);

Value read_exact_constant(std::string_view text, const std::string& what);
double read_constant(std::string_view text, const std::string& what);

/// The value of a scalar that --set gives, checked against its domain.
double read_setting(const std::string& name, std::string_view text, Element element);

} // namespace flx::bulk
