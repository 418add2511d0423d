#pragma once

#include "algebra/limit/gruntz.hpp"

namespace flx::asymptotic {

/// Thrown when a formula has no value from some point on.
struct NoValue {};

/// Rewrites a formula into one that has its value once the variable is large, and that Asymptotics can
/// expand: it takes the piece that is in force, moves special functions off their singularities and
/// branch cuts, and puts oscillators for what keeps moving. Throws NoValue and series::Undecided.
class Germ {
public:
  /// With `pinned`, the variable keeps to the points at which the first phase met has that angle.
  explicit Germ(Asymptotics& asymptotics, std::optional<Expr> pinned = std::nullopt)
      : asymptotics_(asymptotics), parameters_(asymptotics.parameters()), pinned_(std::move(pinned)) {}

  Expr of(const Expr& formula);
  /// What grows inside the first `sin`, `cos` or `floor`, if that is continuous and so can be pinned.
  const std::optional<Expr>& first_phase() const { return first_phase_; }

private:
  struct Phase {
    Expr argument;
    Expr angle;
  };

  Expr rewrite(const Expr& node);
  Expr call(const Expr& node);
  Expr power(const Expr& base, const Expr& exponent);
  Expr exponential(const Expr& exponent);
  Expr checked_if_bounded(const Expr& formula);
  void check_domain(const Expr& call);

  // germ_pieces.cpp
  bool holds(const Expr& condition);
  bool holds_jointly(const Expr& connective);
  Expr choice(const Expr& node);
  Expr magnitude(const Expr& call);
  Expr whole_part(const Expr& argument);
  Expr wave(const Function& function, const Expr& argument);
  Expr new_phase(const Expr& argument, const Range& range, const Expr& pinned_value);
  Expr anything_between(const Rational& lower, const Rational& upper);

  // germ_cuts.cpp
  Expr conjugate(const Expr& germ);
  int imaginary_sign(const Expr& germ);
  /// For what heads along the negative axis, whether it is above (1), on (0) or below it (-1).
  std::optional<int> side_of_cut(const Expr& germ);
  Expr complex_power(const Expr& base, const Expr& exponent);
  Expr complex_logarithm(const Expr& call);
  Expr complex_magnitude(const Expr& call);
  Expr on_cut(const Expr& call, const Expr& point);
  Expr at_complex_infinity(const Expr& call);

  // germ_functions.cpp
  Expr at_finite_point(const Expr& call, const Expr& point);
  Expr at_infinity(const Expr& call, int direction);
  Expr gamma_at_infinity(const Expr& call, int direction);

  Asymptotics& asymptotics_;
  Parameters& parameters_;
  std::optional<Expr> pinned_;
  std::optional<Expr> first_phase_;
  std::vector<Phase> phases_;
  ExprMap fractional_parts_;
  ExprMap done_;
};

} // namespace flx::asymptotic
