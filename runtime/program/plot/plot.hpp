#pragma once

#include "runtime/program/bulk/mode.hpp"

namespace flx::plot {

/// `PROGRAM f --plot out.png`. Takes the words after the program's name and returns the status.
int run(std::span<const bulk::ExportedFunction> functions, std::span<const std::string> words);

} // namespace flx::plot
