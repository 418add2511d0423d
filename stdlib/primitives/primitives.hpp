#pragma once

#include "runtime/value/builtin.hpp"

namespace flx::stdlib {

/// Compile-time algebra that has no name in the language, for the library's native members.
List<Builtin> primitives();

} // namespace flx::stdlib
