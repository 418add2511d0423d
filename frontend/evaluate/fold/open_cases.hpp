#pragma once

#include "runtime/value/value.hpp"

namespace flx::frontend {

/// A case that holds an open limit, antiderivative or endless sum is beyond generated code. So that the other
/// cases can be compiled, it is made Undefined, with a warning.
Value without_open_cases(const Value& value);

} // namespace flx::frontend
