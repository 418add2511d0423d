#pragma once

#include "runtime/expr/function.hpp"

namespace flx::integration {

/// A circular or hyperbolic function as `sine^sine_power * cosine^cosine_power`.
struct Ratio {
  const Function* function;
  bool hyperbolic;
  int sine_power;
  int cosine_power;
};

/// Null unless the node is a call of one of the twelve.
const Ratio* as_ratio(const Expr& node);

/// An angle, and the family of functions that are taken of it.
struct Angle {
  Expr value;
  bool hyperbolic = false;

  /// `cosine^2 + sign()*sine^2` is 1.
  int sign() const { return hyperbolic ? -1 : 1; }
  Expr sine() const;
  Expr cosine() const;
  Expr tangent() const;
  Angle half() const;

  /// A call whose argument is a whole multiple of the angle plus a constant, by the addition formulas, with
  /// `s` and `c` for the sine and cosine of the angle.
  Expr expand(const Expr& call, const Expr& x, const Expr& s, const Expr& c) const;
};

/// The greatest angle of which the calls' arguments are whole multiples, but for constants. They must be of
/// one family.
std::optional<Angle> common_angle(Operands calls, const Expr& x);

/// Writes quotients of sines and cosines as tangents, secants and so on.
Expr join_ratios(const Expr& formula);

} // namespace flx::integration
