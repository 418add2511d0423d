#pragma once

// The notable points of a curve. What cannot be proved stays as the call of the member that asked.

#include "stdlib/primitives/sign_chart.hpp"

namespace flx::stdlib {

Value maximum_of(const Curve& curve);
Value minimum_of(const Curve& curve);
Value critical_points(const Curve& curve);
Value inflection_points(const Curve& curve);

} // namespace flx::stdlib
