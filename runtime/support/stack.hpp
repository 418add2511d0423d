#pragma once

#include "runtime/support/function_ref.hpp"

namespace flx {

/// Runs `work` on this thread, on a stack deep enough for the recursion limit, and returns its result.
int run_on_deep_stack(FunctionRef<int()> work);

/// Throws LimitExceeded when the deep stack is nearly used up. `spend` calls it.
void check_stack();

} // namespace flx
