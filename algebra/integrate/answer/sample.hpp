#pragma once

// Quick values of formulas in double precision, to guide choices and to screen answers.

#include "runtime/expr/expr.hpp"

namespace flx::integration {

using Point = std::vector<double>;

struct Sample {
  double re = 0;
  double im = 0;
  bool real_throughout = true; ///< No part of the formula was imaginary.
};

/// A formula prepared for many points.
class Sampler {
public:
  Sampler(const Expr& formula, Operands symbols);

  /// Nothing where the formula has no value, or none that a double holds.
  std::optional<Sample> at(const Point& point) const;

private:
  struct Instruction {
    Expr node;
    std::vector<std::size_t> operands; ///< Positions of values: first the symbols', then the instructions'.
  };

  std::size_t symbol_count_;
  std::vector<Instruction> instructions_;
  std::size_t result_ = 0;
};

/// Seeded points where an integrand is real, on both sides of 0. If it is real nowhere, where it has a value.
struct Domain {
  Domain(const Expr& function, const Expr& variable);

  Expr integrand;
  Expr x;
  std::vector<Expr> symbols;
  std::vector<Point> points;   ///< Those whose parameters are all positive come first.
  std::size_t plain_count = 0; ///< How many come first.
};

/// The signs (a mask of `may_be`) that the formula takes at the points.
unsigned sampled_signs(const Expr& formula, const Domain& domain);

/// Whether the formula, less its constant factors, has both signs at points whose parameters are positive.
bool changes_sign(const Expr& formula, const Domain& domain);

/// 1 or -1 if the formula has that sign at the sample points where it is real and its symbols are positive;
/// otherwise 0. It may decide how an answer is written, but not whether it is right.
int usual_sign(const Expr& formula);

/// Whether the formula does not change with `x` near some sample points where it is real.
bool seems_locally_constant(const Expr& formula, const Expr& x);

} // namespace flx::integration
