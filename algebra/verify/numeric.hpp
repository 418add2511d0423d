#pragma once

// Rigorous values of formulas, by Arb.

#include "runtime/expr/function.hpp"
#include "runtime/number/box.hpp"

namespace flx::verify {

/// Bounds at the working Precision, with symbols inside given bounds. Not finite where the formula may have
/// no value, as `ln(-1)` has none. A condition gives 0 or 1.
Box evaluate(const Expr& formula, Operands symbols = {}, List<Box> values = {});

/// The sign of a constant if its digits show that it is real and not 0. Never tries a proof.
std::optional<int> sign_by_digits(const Expr& constant);
/// -1, 0 or 1 for a real constant, which may be infinite, where that can be proved.
std::optional<int> sign_of(const Expr& constant);
/// The sign of `a - b`.
std::optional<int> compare(const Expr& a, const Expr& b);
/// A short rational well inside the interval from one real constant to a greater one. Either may be infinite.
std::optional<Rational> rational_between(const Expr& lower, const Expr& upper);

/// Bounds on a constant call at the working Precision; what `enclosure_hook` asks.
std::optional<Box> enclose_call(const Expr& call);
/// Lets `enclose_call` bound constant calls of one more function, such as a sum or an integral.
void add_enclosure(const Function& function, std::optional<Box> (*enclose)(const Expr& call));

} // namespace flx::verify
