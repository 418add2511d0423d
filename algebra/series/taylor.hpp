#pragma once

// Series of formulas. Each function gives nothing where it finds no answer, and throws MathError where it
// proves that there is none. Parameters, in the formula or the point, are generic.

#include "runtime/expr/expr.hpp"

namespace flx {

/// The coefficients of the powers of `x - point` through a degree. A removable singularity does no harm.
std::optional<std::vector<Expr>> taylor_coefficients(const Expr& formula, const Expr& x, const Expr& point,
                                                     std::int64_t degree);

/// For each total degree, its terms that are not 0, as multiples of powers of `variable - point`.
std::optional<std::vector<std::vector<Expr>>> taylor_terms(const Expr& formula, Operands variables,
                                                           Operands points, std::int64_t degree);

/// The terms through an order as `x` comes down to the point, with negative and fractional powers and
/// logarithms. At an infinite point they are in powers of `1/x`.
std::optional<std::vector<Expr>> series_terms(const Expr& formula, const Expr& x, const Expr& point,
                                              const Rational& order);

/// Whether its Taylor series at any point converges to it everywhere, by its form.
bool is_entire(const Expr& formula, Operands variables);

} // namespace flx
