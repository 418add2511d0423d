#pragma once

// Inverses of functions of one real variable.

#include "runtime/expr/expr.hpp"

namespace flx {

struct Inverse {
  enum class Verdict : unsigned char { OneToOne, NotOneToOne, Unknown };

  Verdict verdict = Verdict::Unknown;
  /// The argument that gives `y`, in closed form or as a `fn::root_of`.
  Expr formula;
  /// The condition for `y` to be a value of the function.
  Expr range = truth(true);
  /// Two arguments with the same value, if the function is not one-to-one and such a pair was met.
  std::vector<Expr> witnesses;
  /// Otherwise why it is not, as the end of a sentence: "it rises and falls".
  std::string reason;
};

/// The values of the other symbols for which an inverse must be right.
enum class Parameters : unsigned char { Generic, All };

/// Of a formula in `x`, over the real numbers that satisfy `domain` and at which it is real.
Inverse invert_function(const Expr& formula, const Expr& x, const Expr& domain, const Expr& y,
                        Parameters parameters = Parameters::Generic);

} // namespace flx
