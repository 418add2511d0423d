#pragma once

// Other forms of the same value.

#include "runtime/expr/expr.hpp"

namespace flx {

/// Distributes products and whole powers over sums, but not inside calls. For the small formulas that an
/// executable must compare; the compiler expands large ones with FLINT.
Expr multiply_out(const Expr& formula);

/// Replaces each function that has a `definition` by it: `tan` by `sin/cos`, `sinh` by exponentials.
Expr in_basic_functions(const Expr& formula);

/// Whether definitions, a common denominator and multiplying out leave exactly 0.
bool cancels_when_rewritten(const Expr& formula);

struct ComplexParts {
  Expr re;
  Expr im;
};

/// Real formulas for both parts, where they can be found.
std::optional<ComplexParts> complex_parts(const Expr& formula);

} // namespace flx
