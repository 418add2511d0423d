#pragma once

#include "runtime/value/builtin.hpp"

namespace flx {

List<Builtin> numeric_builtins();
List<Builtin> repetition_builtins();
List<Builtin> derivative_builtins();

} // namespace flx
