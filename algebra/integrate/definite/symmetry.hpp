#pragma once

// Ways to turn an integral into simpler ones, which `evaluate` then finds.

#include "algebra/integrate/definite/integral.hpp"

namespace flx::definite {

/// Over many periods, of an integrand that repeats itself or, up to infinity, a multiple of itself.
Outcome by_periods(const Integral& integral, Evaluate evaluate);

/// Adds the integrand to its mirror image in the interval. The integral must be known to converge.
std::optional<Integral> symmetrized(const Integral& integral);

/// The same where that cancels every `floor` and `ceil`, however many steps they have. The integrand is
/// bounded.
std::optional<Integral> without_mirrored_steps(const Integral& integral);

} // namespace flx::definite
