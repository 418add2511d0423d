#pragma once

// Special functions with their exponential, logarithmic or oscillating parts taken out, so that what is left
// has a power series (Gruntz, "On computing limits in a symbolic manipulation system", 1996, chapter 5).
// They never appear in an answer.

#include "runtime/expr/function.hpp"

namespace flx::series::tame {

/// For large `u`: `ln(gamma(u))`, `euler^(u^2)*(1 - erf(u))*sqrt(pi)`, `euler^(-u^2)*erfi(u)*sqrt(pi)` and
/// `euler^(-u)*Ei(u)`.
extern const Function log_gamma, scaled_erfc, scaled_erfi, scaled_Ei;
/// For large `u`, `Si(u)` is `pi/2 - f*cos(u) - g*sin(u)` and `Ci(u)` is `f*sin(u) - g*cos(u)`.
extern const Function auxiliary_f, auxiliary_g;
/// For small `u`: `Ei(u)` and `Ci(u)` less `ln(|u|)` and Euler's constant.
extern const Function entire_Ei, entire_Ci;
/// `Ei` as it continues from the negative axis, without its jump there.
extern const Function real_Ei;

bool is_tame(const Expr& node);

/// The coefficient of `u^-k` for large `u`, of those above and of `digamma` and `polygamma`. For `log_gamma`
/// and `digamma` it is of what is left beside the logarithms. Nothing for another call.
std::optional<Rational> asymptotic_coefficient(const Expr& call, std::int64_t k);

} // namespace flx::series::tame
