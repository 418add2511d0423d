#pragma once

// Questions about formulas that solving and summing keep asking.

#include "runtime/expr/expr.hpp"
#include "runtime/support/function_ref.hpp"

namespace flx::solving {

/// Empty if `work` throws MathError.
std::optional<Expr> if_defined(FunctionRef<Expr()> work);
std::optional<Expr> value_at(const Expr& formula, const Expr& x, const Expr& point);

/// Runs `work`, and keeps what it assumes from the enclosing Assumptions, if there are any.
std::vector<Expr> exceptions_of(FunctionRef<void()> work);

/// The nodes that depend on `x` and pass the test, inner ones first.
std::vector<Expr> nodes_with(const Expr& formula, const Expr& x, FunctionRef<bool(const Expr&)> test);
/// Whether a symbol other than `x` is free in it.
bool has_parameters(const Expr& formula, const Expr& x);
/// The one that prints shortest; the first of equals.
Expr shortest(Operands forms);

/// Formulas as whole multiples of one unit, the largest there is.
struct Multiples {
  Expr unit;
  std::vector<std::int64_t> counts;
};

std::optional<Multiples> as_multiples(Operands formulas);

/// The logarithm of a positive formula, as a sum over its positive factors and their primes.
Expr split_logarithm(const Expr& argument);

/// The limit from one side (-1 or 1), if it is known to exist. It may be infinite.
std::optional<Expr> one_sided_limit(const Expr& formula, const Expr& x, const Expr& point, int side);

/// Whether the digits of a constant fail to tell it from 0, at a precision far beyond the size of its
/// numbers.
bool has_zero_digits(const Expr& constant);

} // namespace flx::solving
