#pragma once

#include "runtime/expr/expr.hpp"
#include "runtime/number/interval.hpp"

namespace flx::verify {

/// A bound on the integral of `|formula|` for `h` from 0 to `euler^-depth`, where `depth` is at least 1. The
/// formula may be unbounded or oscillate as `h` falls to 0. Gives nothing if it cannot show convergence.
std::optional<Interval> bound_singular_end(const Expr& formula, const Expr& h, std::int64_t depth);

} // namespace flx::verify
