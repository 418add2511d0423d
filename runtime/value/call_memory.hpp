#pragma once

#include "runtime/value/callable.hpp"

namespace flx {

/// Computes a call once a line of the program, so that nested calls cost what their graph costs.
Value remembered_call(const Callable& function, Values arguments, Deferred compute);

} // namespace flx
