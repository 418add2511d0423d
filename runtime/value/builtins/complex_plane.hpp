#pragma once

#include "runtime/value/builtin.hpp"

namespace flx {

/// What the members of the `Complex` context call. They are not listed among the built-ins.
List<Builtin> complex_plane_builtins();

} // namespace flx
