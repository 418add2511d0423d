#include "runtime/expr/functions/rules.hpp"

namespace flx::fn {
namespace {

/// `sin(pi*turn)` for a turn from 0 to 1/2, where it is a short radical.
Reduced known_sine(const Rational& turn) {
  switch ((turn * 60).to_int().value_or(-1)) {
  case 0:
    return 0;
  case 5:
    return sqrt(Expr(6)) / 4 - sqrt(Expr(2)) / 4;
  case 6:
    return sqrt(Expr(5)) / 4 - rational(1, 4);
  case 10:
    return rational(1, 2);
  case 15:
    return sqrt(Expr(2)) / 2;
  case 18:
    return sqrt(Expr(5)) / 4 + rational(1, 4);
  case 20:
    return sqrt(Expr(3)) / 2;
  case 25:
    return sqrt(Expr(6)) / 4 + sqrt(Expr(2)) / 4;
  case 30:
    return 1;
  default:
    return std::nullopt;
  }
}

/// The same for the tangent, short of its pole.
Reduced known_tangent(const Rational& turn) {
  const auto step = (turn * 24).to_int().value_or(-1);
  if (step == 2 || step == 10)
    return 2 + sqrt(Expr(3)) * (step == 2 ? -1 : 1);
  if (step == 3 || step == 9)
    return sqrt(Expr(2)) + (step == 3 ? -1 : 1);
  if (step == 0 || step == 4 || step == 6 || step == 8)
    return *known_sine(turn) / *known_sine(Rational(1, 2) - turn);
  return std::nullopt;
}

/// A circular function as `sin^sine * cos^cosine`, with what it becomes a quarter turn on.
struct Kind {
  int sine;
  int cosine;
  const Function* cofunction;
  int quarter_sign;
  const Function* hyperbolic;
};

Kind kind_of(const Function& function) {
  if (&function == &sin)
    return {1, 0, &cos, 1, &sinh};
  if (&function == &cos)
    return {0, 1, &sin, -1, &cosh};
  if (&function == &tan)
    return {1, -1, &cot, -1, &tanh};
  if (&function == &cot)
    return {-1, 1, &tan, -1, &coth};
  return &function == &sec ? Kind{0, -1, &csc, -1, &sech} : Kind{-1, 0, &sec, 1, &csch};
}

Expr from_parts(const Kind& kind, const Expr& sine, const Expr& cosine) {
  return (kind.sine == 0 ? 1 : pow(sine, kind.sine)) * (kind.cosine == 0 ? 1 : pow(cosine, kind.cosine));
}

/// For a turn from 0 to 1/2.
Reduced at_acute_turn(const Kind& kind, const Rational& turn) {
  const Rational complement = Rational(1, 2) - turn;
  if (kind.sine != 0 && kind.cosine != 0)
    return known_tangent(kind.sine > 0 ? turn : complement);
  const Reduced value = known_sine(kind.sine != 0 ? turn : complement);
  return value ? Reduced(pow(*value, kind.sine + kind.cosine)) : std::nullopt;
}

/// The function of `rest + pi*turn`, with whole quarter turns taken out.
Reduced shifted(const Function& function, const Expr& rest, const Rational& turn) {
  const Kind kind = kind_of(function);
  const int half_turn_sign = (kind.sine + kind.cosine) % 2 == 0 ? 1 : -1;
  const Rational halves = rest.is_zero() ? turn.floor() : (turn - Rational(1, 2)).ceil();
  if (!halves.is_zero())
    return function(rest + (turn - halves) * pi()) * (halves.is_even() ? 1 : half_turn_sign);
  if (!rest.is_zero())
    return turn == Rational(1, 2) ? Reduced(kind.quarter_sign * (*kind.cofunction)(rest)) : std::nullopt;
  if (turn > Rational(1, 2))
    return function((1 - turn) * pi()) * (kind.cosine == 0 ? 1 : -1);
  return at_acute_turn(kind, turn);
}

/// (6.29) to (6.33), and each function of the others' inverses.
Reduced of_inverse(const Kind& kind, const Expr& angle) {
  if (!angle.is_call() || angle.operands().empty())
    return std::nullopt;
  const Expr& x = angle.operand(0);
  if (angle.is(arctan2))
    return from_parts(kind, x, angle.operand(1)) *
           pow(x * x + pow(angle.operand(1), 2), rational(-kind.sine - kind.cosine, 2));
  if (angle.is(arctan) || angle.is(arccot))
    return (angle.is(arctan) ? from_parts(kind, x, 1) : from_parts(kind, 1, x)) *
           pow(1 + x * x, rational(-kind.sine - kind.cosine, 2));
  if (!angle.is(arcsin) && !angle.is(arccos) && !angle.is(arcsec) && !angle.is(arccsc))
    return std::nullopt;
  const Expr side = angle.is(arcsin) || angle.is(arccos) ? x : 1 / x;
  const Expr other = sqrt(1 - side * side);
  return angle.is(arcsin) || angle.is(arccsc) ? from_parts(kind, side, other) : from_parts(kind, other, side);
}

Reduced exact_circular(Application x) {
  const Kind kind = kind_of(x.function);
  for (const Expr& term : x[0].terms()) {
    if (const auto turn = multiple_of(term, pi())) {
      if (auto value = shifted(x.function, x[0] - term, *turn))
        return value;
    } else if (term.is_product() && term.has_symbols()) {
      for (const Expr& factor : term.operands())
        if (factor.is(Constant::Pi) && is_integer_valued(term / factor))
          return x.function(x[0] - term) * ((kind.sine + kind.cosine) % 2 == 0 ? 1 : pow(-1, term / factor));
    }
  }
  if (const auto real = imaginary_multiple(x[0]))
    return pow(imaginary_unit(), kind.sine) * (*kind.hyperbolic)(*real);
  return of_inverse(kind, x[0]);
}

Expr sine_is_nonzero(Application x) { return not_equal(sin(x[0]), 0); }
Expr cosine_is_nonzero(Application x) { return not_equal(cos(x[0]), 0); }
constexpr unsigned nonzero_real = may_be::negative | may_be::positive;

} // namespace

constinit const Function sin{.name = "sin",
                             .help = "sin(x): the sine, of radians",
                             .latex = "\\sin\\left($0\\right)",
                             .cpp = "sin($0)",
                             .parity = Parity::Odd,
                             .exact = exact_circular,
                             .partial = [](Application x, std::size_t) { return cos(x[0]); },
                             .enclose = [](Boxes x) { return flx::sin(x[0]); }};

constinit const Function cos{.name = "cos",
                             .help = "cos(x): the cosine, of radians",
                             .latex = "\\cos\\left($0\\right)",
                             .cpp = "cos($0)",
                             .parity = Parity::Even,
                             .exact = exact_circular,
                             .partial = [](Application x, std::size_t) { return -sin(x[0]); },
                             .enclose = [](Boxes x) { return flx::cos(x[0]); }};

constinit const Function tan{.name = "tan",
                             .help = "tan(x): the tangent",
                             .latex = "\\tan\\left($0\\right)",
                             .cpp = "tan($0)",
                             .parity = Parity::Odd,
                             .exact = exact_circular,
                             .domain = cosine_is_nonzero,
                             .definition = [](Application x) { return sin(x[0]) / cos(x[0]); },
                             .partial = [](Application x, std::size_t) { return pow(sec(x[0]), 2); }};

constinit const Function cot{.name = "cot",
                             .help = "cot(x): the cotangent",
                             .latex = "\\cot\\left($0\\right)",
                             .parity = Parity::Odd,
                             .exact = exact_circular,
                             .domain = sine_is_nonzero,
                             .definition = [](Application x) { return cos(x[0]) / sin(x[0]); },
                             .partial = [](Application x, std::size_t) { return -pow(csc(x[0]), 2); }};

constinit const Function sec{.name = "sec",
                             .help = "sec(x): the secant",
                             .latex = "\\sec\\left($0\\right)",
                             .parity = Parity::Even,
                             .exact = exact_circular,
                             .domain = cosine_is_nonzero,
                             .definition = [](Application x) { return 1 / cos(x[0]); },
                             .partial = [](Application x, std::size_t) { return sec(x[0]) * tan(x[0]); },
                             .signs = signs_if_real<nonzero_real>};

constinit const Function csc{.name = "csc",
                             .help = "csc(x): the cosecant",
                             .latex = "\\csc\\left($0\\right)",
                             .parity = Parity::Odd,
                             .exact = exact_circular,
                             .domain = sine_is_nonzero,
                             .definition = [](Application x) { return 1 / sin(x[0]); },
                             .partial = [](Application x, std::size_t) { return -csc(x[0]) * cot(x[0]); },
                             .signs = signs_if_real<nonzero_real>};

} // namespace flx::fn
