#pragma once

#include "runtime/expr/function.hpp"

namespace flx {

/// The function of that name, if executables have it and so can rebuild its calls.
const Function* find_linked(std::string_view name);

} // namespace flx
