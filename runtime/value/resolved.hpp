#pragma once

#include "runtime/value/operators.hpp"

namespace flx {

/// What compile-time algebra made of a call, with the arguments in place of the symbols that stood for them.
Value resolved(const Value& result, Values symbols, Values arguments);

/// A function that has no name at the top of a program. A domain is `no_domain()` where there is none.
Value local_function(List<const char*> parameters, Values domains, const Body& result);

} // namespace flx
