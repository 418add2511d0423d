#pragma once

// The real roots of a polynomial whose coefficients get their values later.

#include "runtime/expr/function.hpp"

namespace flx {

namespace fn {
/// `ranked_root(polynomial, x, k)`: the real root that `k` distinct ones precede. Any coefficient may turn
/// out to be 0. With constant coefficients it becomes a number, radicals or a `root_of`.
extern const Function ranked_root;
/// `root_count(polynomial, x)`: how many distinct real roots there are. The zero polynomial has no count.
extern const Function root_count;
} // namespace fn

/// By rising degree, of a sum whose terms are each a power of `x` times a factor that is free of it.
std::optional<std::vector<Expr>> collected_coefficients(const Expr& polynomial, const Expr& x);
Expr collected_polynomial(Operands coefficients, const Expr& x);

} // namespace flx
