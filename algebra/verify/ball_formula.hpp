#pragma once

#include "algebra/verify/ball_functions.hpp"
#include "algebra/verify/tape.hpp"

namespace flx::verify {

/// A formula made ready to be evaluated in complex balls, many times.
class BallFormula {
public:
  BallFormula(const Expr& formula, Operands symbols);

  /// Holds every value that the formula takes with the symbols in `values`, or is not finite.
  Ball operator()(List<acb_srcptr> values, slong precision, Reading reading = Reading::Values);

private:
  Ball evaluate(const Tape::Step& step, List<acb_srcptr> values, slong precision, Reading reading) const;
  Ball by_runtime(const Expr& call, List<acb_srcptr> values, slong precision, Reading reading) const;

  Tape tape_;
  std::vector<Expr> symbols_;
  std::vector<Ball> results_;
  std::vector<bool> constant_;
  slong precision_of_constants_ = 0;
};

} // namespace flx::verify
