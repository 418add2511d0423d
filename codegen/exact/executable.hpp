#pragma once

#include "codegen/kernel/kernel.hpp"
#include "frontend/evaluate/fold/fold.hpp"

namespace flx::exact {

/// The C++ source of a program's executable.
std::string executable_source(const frontend::Program& program, const frontend::Folding& folding,
                              const kernel::NativeCode& native, Format format);

} // namespace flx::exact
