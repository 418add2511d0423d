#pragma once

// Close to an exceptional case a closed form is nearly 0/0, as `(2^(a + 1) - 1)/(a + 1)` is at `a = -1`.

#include "codegen/kernel/lower/context.hpp"

namespace flx::kernel {

/// Adds to the context's `refinements` that `by_quadrature` takes the place of `closed` where the terms of
/// that cancel. `arguments` are what both are computed from.
void refine_where_cancelling(Context& context, const Numeric& closed, const Nodes& arguments,
                             Context::Work by_quadrature);

} // namespace flx::kernel
