#pragma once

// What the parts of definite integration share.

#include "runtime/expr/expr.hpp"
#include "runtime/support/function_ref.hpp"

namespace flx::definite {

struct Integral {
  Expr integrand;
  Expr x;
  Expr from;
  Expr to;

  Integral of(const Expr& other) const { return {other, x, from, to}; }
  Integral between(const Expr& start, const Expr& end) const { return {integrand, x, start, end}; }
  /// The held `fn::definite_integral`.
  Expr call() const;
  static Integral of_call(const Expr& call);
};

/// A value, which may be infinite, or nothing when none was found.
using Outcome = std::optional<Expr>;
using Evaluate = FunctionRef<Outcome(const Integral&)>;

/// Thrown where the integral is proved to have no value.
struct NoValue {
  const char* reason;
};

/// Thrown where the work cannot go on without the sign of a quantity; see cases.hpp.
struct Undecided {
  Expr quantity;
};

/// The sum of the integrals over two stretches.
Expr add_stretches(const Expr& first, const Expr& second);

/// Whether a formula is seen to have a finite value at some values of its parameters.
bool has_finite_values(const Expr& formula);

/// The value of a continuous formula, unless it has none or hides a division by 0.
Outcome plain_value(const Expr& formula, const Expr& x, const Expr& point);

/// The shortest form found of a value.
Expr tidy(const Expr& value);

} // namespace flx::definite
