#pragma once

// Radicals and isolated roots of polynomials: removing them from equations, and writing constants shortly.

#include "runtime/expr/expr.hpp"
#include "runtime/support/function_ref.hpp"

namespace flx::solving {

/// Whether a constant is built from rationals, `i`, radicals and roots of polynomials alone.
bool is_in_radicals(const Expr& constant);

/// A radical, an isolated root of a polynomial or `i` that passes the test and is inside no other that does.
std::optional<Expr> outermost_radical(const Expr& formula, FunctionRef<bool(const Expr&)> test);

struct Norm {
  /// The numerator's product over all conjugates of the radical: 0 wherever the formula is.
  Expr product;
  std::int64_t degree = 0;
  /// The numerator's part that is free of the radical.
  Expr rational_part;
  /// For a real formula `a + b*radical`, what picks its zeros from those of the product.
  std::optional<Expr> sign_test;
};

/// Removes all radicals of one radicand. Empty if one of them is inside a function.
std::optional<Norm> eliminate(const Expr& formula, const Expr& radical);

/// An algebraic constant as the solver writes a root of its minimal polynomial, if that is cheap to find.
std::optional<Expr> canonical_algebraic(const Expr& constant);

/// Whether a formula is 0 by the equation that defines a `fn::root_of` in it, or is the difference of two
/// names for one root.
bool vanishes_by_definition(const Expr& formula);

/// `-a/(b - c)` as `a/(c - b)`.
Expr with_signs_flipped(const Expr& formula);

/// The shortest of a few forms of a solution.
Expr tidy(const Expr& value);

} // namespace flx::solving
