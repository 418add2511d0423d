#pragma once

// `approx`. Generated code includes this, so it includes no heavy header.

#include "runtime/value/operators.hpp"

namespace flx {

constexpr int default_digits = 15;

/// The value of `compute` with its constants correctly rounded. It may be computed several times: in balls
/// at rising precision, and exactly where those do not settle it.
Value approximated(Deferred compute, const Value& digits = default_digits);

} // namespace flx
