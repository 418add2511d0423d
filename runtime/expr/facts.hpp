#pragma once

// What can be proved about a formula's value wherever it has one. False means "not proved".

#include "runtime/expr/expr.hpp"
#include "runtime/support/hook.hpp"

namespace flx {

namespace may_be {
constexpr unsigned negative = 1;
constexpr unsigned zero = 2;
constexpr unsigned positive = 4;
constexpr unsigned imaginary = 8; ///< Not real.
constexpr unsigned real = negative | zero | positive;
constexpr unsigned anything = real | imaginary;
} // namespace may_be

/// A mask of `may_be`, from structure, the ranges of symbols and, for constants, interval arithmetic.
unsigned possible_signs(const Expr& formula);

inline bool has_only(const Expr& formula, unsigned signs) { return (possible_signs(formula) & ~signs) == 0; }
inline bool is_real(const Expr& formula) { return has_only(formula, may_be::real); }
inline bool is_imaginary(const Expr& formula) { return has_only(formula, may_be::imaginary); }
inline bool is_positive(const Expr& formula) { return has_only(formula, may_be::positive); }
inline bool is_negative(const Expr& formula) { return has_only(formula, may_be::negative); }
inline bool is_nonnegative(const Expr& formula) { return has_only(formula, may_be::positive | may_be::zero); }
inline bool is_nonpositive(const Expr& formula) { return has_only(formula, may_be::negative | may_be::zero); }
inline bool is_nonzero(const Expr& formula) { return (possible_signs(formula) & may_be::zero) == 0; }

bool is_integer_valued(const Expr& formula);
std::optional<bool> decide_rational(const Expr& formula);

/// True if the formula is 0 everywhere, false if it is 0 nowhere. Tries harder than `possible_signs`.
std::optional<bool> decide_zero(const Expr& formula);

/// True if the formula is 0 everywhere, false if nowhere.
inline Hook<std::optional<bool>(const Expr&)> zero_test_hook;

} // namespace flx
