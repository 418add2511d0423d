#pragma once

#include "algebra/limit/parameters.hpp"
#include "algebra/series/expander.hpp"

namespace flx::asymptotic {

enum class Growth : signed char { Vanishes = -1, Settles = 0, Grows = 1 };

/// A formula is its `coefficient` times something positive that behaves as `growth` says, up to smaller
/// terms.
struct Leading {
  Growth growth;
  Expr coefficient; ///< 0 only if the formula is 0 from some point on.
};

/// How formulas of exponentials, logarithms and tame functions behave as their variable grows, by Gruntz's
/// algorithm ("On computing limits in a symbolic manipulation system", 1996): expand in the most rapidly
/// varying part, and go on with the leading coefficient. Throws series::Undecided.
class Asymptotics final : public series::Oracle {
public:
  Asymptotics(const Expr& variable, Parameters& parameters) : variable_(variable), parameters_(parameters) {}

  const Expr& variable() const { return variable_; }
  Parameters& parameters() const { return parameters_; }
  bool varies(const Expr& formula) const { return depends_on(formula, variable_); }

  Leading leading(const Expr& formula);
  /// The scale in which w is the variable's reciprocal. In coefficients the variable then stands for its own
  /// logarithm.
  series::Scale reciprocal_scale() const { return {variable_, {variable_}, -variable_}; }

  int sign(const Expr& formula) override;
  bool is_real(const Expr& formula) override;
  Expr limit(const Expr& formula) override;
  bool is_zero(const Fraction& coefficient) override;
  void require_invertible(const Fraction& coefficient) override;
  bool avoids_branch_cut(const Expr& formula) override;

private:
  series::Scale fastest_scale(const Expr& formula);
  Leading leading_by_series(const Expr& formula);

  Expr variable_;
  Parameters& parameters_;
  ExprMap growths_;
  ExprMap coefficients_;
  ExprMap real_;
  int depth_ = 0;
};

} // namespace flx::asymptotic
