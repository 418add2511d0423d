#pragma once

// How a formula is built from sums, products and whole powers.

#include "runtime/expr/traverse.hpp"

namespace flx::integration {

bool is_rational_in(const Expr& formula, const Expr& x);
bool is_polynomial_in(const Expr& formula, const Expr& x);

/// The greatest parts that depend on `x` and are not sums, products or whole powers; `x` may be one.
std::vector<Expr> kernels_of(const Expr& formula, const Expr& x);
/// The formula with each kernel replaced by its image.
Expr map_kernels(const Expr& formula, const Expr& x, FunctionRef<Expr(const Expr&)> image);

/// The formula as a sum of products of chosen factors, each with its coefficient. It multiplies out only what
/// holds a chosen factor.
ExprMap collect(const Expr& formula, FunctionRef<bool(const Expr&)> is_chosen);

/// The parts that depend on `x` and pass the test, inner ones first.
std::vector<Expr> parts_in(const Expr& formula, const Expr& x, FunctionRef<bool(const Expr&)> test);

bool is_fractional_power(const Expr& node);
/// The root of `base` of which all its fractional powers in the formula are whole powers.
Expr finest_root(const Expr& formula, const Expr& base);

/// What `x` is, when `formula`, of the form `(a*x + b)/(c*x + d)`, equals `value`.
std::optional<Expr> invert_linear_fraction(const Expr& formula, const Expr& x, const Expr& value);

} // namespace flx::integration
