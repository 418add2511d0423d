#pragma once

#include "runtime/expr/expr.hpp"

namespace flx {

/// One sub-integral of the working, in its own variable.
struct IntegrationStep {
  std::string_view method; ///< "substitution", "parts" and so on.
  Expr integrand;
  Expr variable;
  Expr antiderivative;
  std::vector<std::pair<Expr, Expr>> substitutions; ///< Each new variable, and what it stands for.
  std::vector<IntegrationStep> parts;               ///< The integrals that the method led to.
};

/// An antiderivative by the symbol `x`, without `ic`, checked by differentiation. It holds on each interval
/// where the integrand is real and smooth, but may jump at single points, as `arctan(tan(x/2))` does.
/// Other symbols are taken to be generic. Gives nothing when it finds none within its own budget.
std::optional<Expr> integrate(const Expr& integrand, const Expr& x);
/// The same with its working.
std::optional<IntegrationStep> integrate_in_steps(const Expr& integrand, const Expr& x);

} // namespace flx
