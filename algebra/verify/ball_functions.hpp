#pragma once

// Fluxion's functions on Arb's complex balls.

#include "algebra/verify/arb.hpp"
#include "runtime/expr/function.hpp"

namespace flx::verify {

/// What a ball that is not real stands for.
enum class Reading : unsigned char {
  /// Complex numbers, as in a program.
  Values,
  /// A neighbourhood of the real line: `|x|`, `floor` and `if` continue their real pieces.
  Continued,
  /// The same, and the result is not finite unless the formula is holomorphic on the whole ball.
  Holomorphic,
};

/// Whether `apply_to_balls` knows the function.
bool has_ball_form(const Function& function);

/// Not finite if a real argument may be outside the domain. Conditions give 0 or 1.
Ball apply_to_balls(const Expr& call, List<acb_srcptr> arguments, slong precision, Reading reading);

Ball not_finite();

} // namespace flx::verify
