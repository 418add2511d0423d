#pragma once

#include "runtime/value/operators.hpp"

namespace flx::frontend {

/// Computes a value whose symbols are to be replaced later, and makes it Undefined where the formula as
/// written has no value but its reduced form would have one: `defInt(1/a, t, 0, a)` is 1, though not at 0.
Value within_domain_as_written(Deferred compute);

} // namespace flx::frontend
