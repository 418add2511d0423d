#pragma once

#include "runtime/value/collections/region.hpp"
#include "runtime/value/value.hpp"

namespace flx {

/// `countable` or 0, for an endless region of integers and a condition on `x` that is made of remainders
/// and so repeats.
std::optional<Value> count_by_period(const Region& region, const Expr& condition, const Expr& x);

} // namespace flx
