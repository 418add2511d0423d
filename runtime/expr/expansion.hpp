#pragma once

// How a formula behaves as a positive symbol falls to 0. Executables link no algebra, yet must find the slope
// of `if(x = 0, 1, sin(x)/x)` at 0.

#include "runtime/expr/oracle.hpp"

namespace flx {

/// The formula is beyond these methods.
struct NoExpansion {};

// The formulas hold no `if`, `min`, `max` or `modulo` that depends on `h`.

/// The sign that a real formula keeps for all small `h`.
int sign_near_zero(const Expr& formula, const Expr& h, CaseOracle holds);
/// Whether it is 0 for all small `h`, and not for none.
bool vanishes_near_zero(const Expr& formula, const Expr& h, CaseOracle holds);
/// The limit, or nothing if the formula is unbounded or oscillates.
std::optional<Expr> limit_at_zero(const Expr& formula, const Expr& h, CaseOracle holds);
/// The Taylor coefficients through `degree`, if they also give the limits of the derivatives. They may not if
/// a part oscillates, or a term has a logarithm or a fractional power.
std::optional<std::vector<Expr>> coefficients_at_zero(const Expr& formula, const Expr& h, std::int64_t degree,
                                                      CaseOracle holds);

} // namespace flx
