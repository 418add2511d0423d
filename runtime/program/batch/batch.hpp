#pragma once

#include "runtime/program/bulk/mode.hpp"

namespace flx::batch {

/// `PROGRAM f --batch in.csv` and `PROGRAM f --grid x=0:1:11`. Takes the words after the program's name and
/// returns the status.
int run(std::span<const bulk::ExportedFunction> functions, std::span<const std::string> words);

} // namespace flx::batch
