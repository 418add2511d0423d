#pragma once

// A double is held as the shortest decimal that reads back to it, so it prints as one and orders as one.

#include "runtime/expr/expr.hpp"

namespace flx::doubles {

struct Number {
  double re = 0;
  double im = 0;
};

/// A constant, rounded. Nothing for a formula whose value is not known.
std::optional<Number> to_number(const Expr& formula);
/// Takes no NaN. A real infinity is `infinity`; any other throws Overflow.
Expr to_formula(Number number);

/// How a double enters a formula: as 1/3 if that is what its digits are the rounding of.
Expr as_coefficient(const Expr& formula);

[[noreturn]] void throw_too_large();

} // namespace flx::doubles
