#pragma once

#include "runtime/expr/expr.hpp"

namespace flx::asymptotic {

struct Assumption {
  Expr formula;
  int sign;
};

/// Answers questions about formulas that do not vary, or throws series::Undecided. Their symbols are
/// parameters, which are generic unless a sign matters, and *oscillators*, which stand for what keeps moving
/// within bounds: an answer about those holds for all their values.
class Parameters {
public:
  explicit Parameters(std::vector<Assumption> assumptions = {}) : assumptions_(std::move(assumptions)) {}

  Expr new_oscillator(const Range& range);
  bool oscillates(const Expr& formula) const;
  bool has_oscillators() const { return !oscillators_.empty(); }

  int sign(const Expr& constant) const;
  /// Whether it is 0 for all values of its symbols.
  bool is_zero(const Expr& constant) const;
  /// Proves that it is not 0, or else records that as a condition on parameters.
  void require_nonzero(const Expr& constant);
  const std::vector<Expr>& taken_as_nonzero() const { return taken_as_nonzero_; }

private:
  int sign_of_factor(const Expr& factor) const;
  std::optional<int> assumed_sign(const Expr& factor) const;
  Expr without_magnitudes(const Expr& constant) const;

  std::vector<Assumption> assumptions_;
  std::vector<Expr> oscillators_;
  std::vector<Expr> taken_as_nonzero_;
};

} // namespace flx::asymptotic
