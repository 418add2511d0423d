#pragma once

// What a method assumed of its parameters. See exceptions.hpp for what becomes of it.

#include "runtime/expr/expr.hpp"

#include <vector>

namespace flx {

/// Collects the exceptions to the steps that are taken during its life: conditions, on the parameters,
/// under which a step does not hold. One too many costs time, and does no other harm.
class Assumptions {
public:
  Assumptions();
  ~Assumptions();
  Assumptions(const Assumptions&) = delete;
  Assumptions& operator=(const Assumptions&) = delete;

  const std::vector<Expr>& exceptions() const { return exceptions_; }
  static bool are_collected() { return innermost != nullptr; }

private:
  friend void assume_not(const Expr& exception);
  friend bool is_assumed_away(Operands parameters, Operands values);

  static inline Assumptions* innermost = nullptr;
  Assumptions* enclosing_;
  std::vector<Expr> exceptions_;
};

/// Adds an exception to the innermost Assumptions, if there are any.
void assume_not(const Expr& exception);
void assume_nonzero(const Expr& quantity);
/// Assumes away the `singularities` of a formula.
void assume_regular(const Expr& formula);
/// Assumes that the formula is not 0 for all `x`.
void assume_not_identically_zero(const Expr& formula, const Expr& x);
/// Whether these values are an exception so far, and thus no place to check a generic formula.
bool is_assumed_away(Operands parameters, Operands values);

/// The conditions under which a divisor in the formula is 0, or an argument is at a pole or on the excluded
/// edge of a domain. Those from a side of an `if` include its condition.
std::vector<Expr> singularities(const Expr& formula);

} // namespace flx
