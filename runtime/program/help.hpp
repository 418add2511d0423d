#pragma once

#include "runtime/program/program.hpp"

#include <string>

namespace flx {

std::string help_text(const Executable& executable, const std::string& program);

} // namespace flx
