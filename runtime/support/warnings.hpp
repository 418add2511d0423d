#pragma once

#include <string>
#include <vector>

namespace flx {

/// Says something about the line being computed, such as that a transformation ran out of steps. It goes to
/// standard error with the line's place, once however often it is said.
void warn(std::string message);
std::vector<std::string> take_warnings();

} // namespace flx
