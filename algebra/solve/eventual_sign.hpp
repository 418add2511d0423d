#pragma once

#include "runtime/expr/expr.hpp"

namespace flx::solving {

/// The formula has this sign, 1 or -1, wherever it is real from `from` on.
struct EventualSign {
  int sign = 0;
  Rational from = 1;
};

/// A proof that a formula in `t` alone keeps one sign as `t` grows. The formula must have no pole and no gap
/// in its domain beyond `start`, which is at least 1.
std::optional<EventualSign> eventual_sign(const Expr& formula, const Expr& t, const Rational& start = 1);

/// The same with a proof that its magnitude falls from there on.
std::optional<EventualSign> shrinks_from(const Expr& formula, const Expr& t, const Rational& start = 1);

} // namespace flx::solving
