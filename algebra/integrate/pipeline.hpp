#pragma once

#include "algebra/integrate/integrate.hpp"

namespace flx::integration {

/// What a method calls for the integrals that it leads to.
class Pipeline {
public:
  /// An antiderivative by any method. It is neither tidied nor checked: that is done once, at the top.
  virtual std::optional<Expr> integrate(const Expr& integrand, const Expr& x) = 0;
  /// Integrates by the new variable `u`, and then puts `meaning` in its place.
  virtual std::optional<Expr> integrate_substituted(const Expr& integrand, const Expr& u,
                                                    const Expr& meaning) = 0;
  /// 0 in the integral that was asked for, 1 in those that it leads to, and so on.
  virtual int depth() const = 0;

  /// How many integrals the current method has recorded, so that it can forget those that led nowhere.
  virtual std::size_t step_count() const { return 0; }
  virtual void forget_steps(std::size_t /*first*/, std::size_t /*last*/) {}

protected:
  ~Pipeline() = default;
};

/// A way to integrate, listed in methods.cpp. It gives nothing where it does not apply, and may throw
/// MathError or LimitExceeded to the same effect. The integrand depends on `x` and has no constant factor.
/// The answer may hold `ln(u)` for `ln(|u|)`: the pipeline makes logarithms real.
using Method = std::optional<Expr>(const Expr& integrand, const Expr& x, Pipeline& pipeline);

} // namespace flx::integration
