#pragma once

// Constants of which only bounds are kept. A ball stands for one real number and is unlike every other
// formula, so all that is proved about formulas holds with balls in them.

#include "runtime/expr/function.hpp"
#include "runtime/number/box.hpp"

namespace flx {

/// A question about balls that their bounds do not settle. Thrown only while a Rounding lives, and caught by
/// its owner alone.
struct Imprecise {};

/// While one lives, the operators on values replace constants that have grown long by balls.
class Rounding {
public:
  explicit Rounding(long bits);
  ~Rounding();
  Rounding(const Rounding&) = delete;
  Rounding& operator=(const Rounding&) = delete;

  static bool is_open();
  static long bits();
  /// Whether it is open and has made a ball. Until then, all is as in exact evaluation.
  static bool has_rounded();

  /// Records that Imprecise was thrown, for one who passes it on by other means.
  static void give_up();
  static bool has_given_up();

  /// For its life, constants stay exact far longer, as algebra does best with those.
  class Reluctance {
  public:
    Reluctance();
    ~Reluctance();
    Reluctance(const Reluctance&) = delete;
    Reluctance& operator=(const Reluctance&) = delete;

  private:
    int enclosing_;
  };
};

/// Null for anything but a ball.
const Interval* ball_bounds(const Expr& formula);
/// Whether the open Rounding has a ball in the formula.
bool has_ball(const Expr& formula);
/// A ball, or the short integer that the bounds leave. Throws Imprecise if they are not finite.
Expr make_ball(Interval bounds);
/// Whether a number is too long to be kept exact by the open Rounding.
bool is_long(const Rational& number);

/// What an open Rounding keeps of a result.
Expr rounded(const Expr& formula);

enum class Arithmetic : unsigned char { Add, Subtract, Multiply, Divide, Power };

/// The short way for an open Rounding, where the operands are balls or numbers and the result is a ball.
std::optional<Expr> ball_arithmetic(Arithmetic operation, const Expr& a, const Expr& b);
/// The same for a call whose arguments are in the function's domain.
std::optional<Expr> ball_call(Application call);

// Every node that is a call reports its birth and its end, for a ball's function to live as long.
void retain_ball(const Function& function);
void release_ball(const Function& function);

} // namespace flx
