#pragma once

#include "algebra/integrate/pipeline.hpp"
#include "algebra/integrate/radical/radical_sum.hpp"

namespace flx::integration {

inline std::optional<Expr> find_logarithms(const Fraction&, const Curve&, const Expr&, Pipeline&) { return {}; }

} // namespace flx::integration
