#pragma once

#include "runtime/program/native.hpp"
#include "runtime/value/value.hpp"

namespace flx {

/// Calls natively compiled code with the nearest doubles, and gives the shortest decimals that read back to
/// its results. Throws what `guarded` catches.
Value call_approximately(const NativeFunction& function, Values arguments);

} // namespace flx
