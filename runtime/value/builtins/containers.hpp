#pragma once

#include "runtime/value/builtin.hpp"

namespace flx {

/// `shape`, `matrix` and `sort`: what a function needs to take containers of any size.
List<Builtin> container_builtins();

} // namespace flx
