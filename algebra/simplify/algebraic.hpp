#pragma once

// Deciding whether a constant is 0.

#include "runtime/expr/expr.hpp"

namespace flx {

/// Whether it is made of rationals, `i`, radicals, circular functions of rational multiples of pi, and roots
/// of rational polynomials.
bool is_algebraic(const Expr& formula);
/// Decides for any algebraic constant whose degree is not too high.
std::optional<bool> decide_algebraic_zero(const Expr& constant);
/// Whether a rational combination of logarithms of algebraic numbers, or one of pi and their inverse sines
/// and tangents, is proved to be 0.
bool logarithms_cancel(const Expr& constant);

} // namespace flx
