#pragma once

#include "algebra/integrate/pipeline.hpp"
#include "runtime/support/function_ref.hpp"

namespace flx::integration {

/// Tries each method on the integrand, and on the integrals that it leads to, until `finish` accepts an
/// answer. That becomes the antiderivative of the first step; the others are formal (support/formal.hpp).
std::optional<IntegrationStep> search(const Expr& integrand, const Expr& x,
                                      FunctionRef<std::optional<Expr>(const Expr&)> finish);

} // namespace flx::integration
