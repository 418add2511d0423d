#include "runtime/expr/functions/complex_plane.hpp"

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/functions/rules.hpp"
#include "runtime/kernel/gamma.hpp"
#include "runtime/number/special.hpp"

namespace flx::fn {
namespace {

Expr full_turn() { return 2 * pi(); }

Reduced defined_if_constant(Application x) {
  for (const Expr& argument : x.arguments)
    if (argument.has_symbols())
      return std::nullopt;
  return x.function.definition(x);
}

Reduced exact_principal_ln(Application x) {
  if (x[0].is_zero())
    throw_undefined("0 has no logarithm.");
  if (is_negative(x[0]))
    return ln(-x[0]) + imaginary_unit() * pi();
  return is_nonnegative(x[0]) || is_imaginary(x[0]) ? Reduced(ln(x[0])) : std::nullopt;
}

template <const Function& OnReals> Reduced exact_principal(Application x) {
  if (is_imaginary(x[0]) || (is_real(x[0]) && OnReals.domain({OnReals, x.arguments}).is(Constant::True)))
    return OnReals(x[0]);
  return defined_if_constant(x);
}

Expr arcsin_by_logarithm(Application x) {
  return -imaginary_unit() * principal_ln(imaginary_unit() * x[0] + sqrt(1 - x[0] * x[0]));
}
Expr root_of_square_less_one(const Expr& z) { return sqrt(z + 1) * sqrt(z - 1); }

Expr angle_of(const Expr& z, const Expr& at_zero, int real_sign) {
  return choose_lazily(
      equal(z, 0), [&] { return at_zero; }, [&] { return arctan2(im(z), real_sign * re(z)); });
}

/// The angle is measured from the negative axis, so that rounding cannot move a point across the cut.
Expr count_turns(Application x) {
  return floor((re(x[1]) + angle_of(x[0], pi(), -1)) / full_turn()) + choose(less(im(x[0]), 0), 1, 0);
}

Expr arg_derivative(Application x, const Expr& variable) {
  const Expr slope = diff(x[0], variable);
  if (!slope.is_zero() && !is_real(variable))
    throw_undefined("arg has no derivative by a complex variable.");
  return im(slope / x[0]);
}

Expr turned_power(const Expr& z, const Expr& exponent, const Expr& branch) {
  return pow(z, exponent) * exp(imaginary_unit() * full_turn() * branch_turns(z, branch) * exponent);
}

Expr power_partial(Application x, std::size_t index) {
  if (index == 2)
    return 0;
  return index == 0 ? x[1] * powbr(x[0], x[1] - 1, x[2]) : powbr(x[0], x[1], x[2]) * logbr(x[0], x[2]);
}

template <int Degree> Expr root_partial(Application x, std::size_t index) {
  return index == 0 ? x.function(x[0], x[1]) / (Degree * x[0]) : Expr(0);
}

Reduced exact_loggamma(Application x) {
  constexpr int largest_closed_form = 100;
  const bool is_closed = x[0].is_number() && is_positive(x[0]) && x[0].number() <= largest_closed_form &&
                         x[0].number().denominator() <= 2;
  return is_closed ? Reduced(ln(gamma(x[0]))) : std::nullopt;
}

/// An estimate of the imaginary part picks the branch; the logarithm that is left has an angle near 0.
Box enclose_loggamma(Boxes x) {
  const Box& z = x[0];
  if (!z.re.is_positive() && !z.is_real() && z.im.contains_zero())
    return Box::unknown();
  const Box value = flx::gamma(z);
  if (z.is_real())
    return {flx::ln(flx::abs(value)), z.re.is_positive() ? 0 : Interval::pi() * z.re.rising(mpfr_rint_floor)};
  const double turn = fluxion::log_gamma<double>({z.re.to_double(), std::abs(z.im.to_double())}).im;
  constexpr double largest_trusted = 1e12;
  if (!(std::abs(turn) < largest_trusted))
    return Box::unknown();
  const Box angle{0, Rational::from_double(z.im.is_negative() ? -turn : turn)};
  return angle + flx::ln(value * flx::exp(-angle));
}

Reduced exact_invgamma(Application x) {
  if (x[0].is_integer() && !is_positive(x[0]))
    return 0;
  return x[0].is_number() || (!x[0].has_symbols() && is_imaginary(x[0])) ? Reduced(1 / gamma(x[0]))
                                                                         : std::nullopt;
}

/// Near the zeros it is the reflection formula, whose sine is reduced so that they are exact.
Expr invgamma_in_pieces(Application x) {
  const Expr& z = x[0];
  const Expr nearest = floor(re(z) + rational(1, 2));
  return choose_lazily(
      all_of({less(re(z), rational(1, 2)), less(abs(im(z)), 1)}),
      [&] { return (1 - 2 * modulo(2, nearest)) * sin(pi() * (z - nearest)) * gamma(1 - z) / pi(); },
      [&] { return is_real(z) ? 1 / gamma(z) : exp(-loggamma(z)); });
}

Expr invgamma_partial(Application x, std::size_t /*index*/) {
  const Expr& z = x[0];
  return choose_lazily(
      less(re(z), rational(1, 2)),
      [&] { return gamma(1 - z) * (cos(pi() * z) - digamma(1 - z) * sin(pi() * z) / pi()); },
      [&] { return -digamma(z) / gamma(z); });
}

} // namespace

constinit const Function principal_ln{.name = "principal_ln",
                                      .notation = "ln($0)",
                                      .latex = "\\ln\\left($0\\right)",
                                      .exact = exact_principal_ln,
                                      .domain = nonzero_argument,
                                      .partial = [](Application x, std::size_t) { return 1 / x[0]; },
                                      .enclose = [](Boxes x) { return flx::ln(x[0]); }};

constinit const Function principal_arcsin{
    .name = "principal_arcsin",
    .notation = "arcsin($0)",
    .latex = "\\arcsin\\left($0\\right)",
    .parity = Parity::Odd,
    .exact = exact_principal<arcsin>,
    .definition = arcsin_by_logarithm,
    .partial = [](Application x, std::size_t) { return 1 / sqrt(1 - x[0] * x[0]); }};

constinit const Function principal_arccos{
    .name = "principal_arccos",
    .notation = "arccos($0)",
    .latex = "\\arccos\\left($0\\right)",
    .exact = exact_principal<arccos>,
    .definition = [](Application x) { return pi() / 2 - principal_arcsin(x[0]); },
    .partial = [](Application x, std::size_t) { return -1 / sqrt(1 - x[0] * x[0]); }};

constinit const Function principal_arccosh{
    .name = "principal_arccosh",
    .notation = "arccosh($0)",
    .latex = "\\operatorname{arccosh}\\left($0\\right)",
    .exact = exact_principal<arccosh>,
    .definition = [](Application x) { return principal_ln(x[0] + root_of_square_less_one(x[0])); },
    .partial = [](Application x, std::size_t) { return 1 / root_of_square_less_one(x[0]); }};

constinit const Function principal_arctanh{
    .name = "principal_arctanh",
    .notation = "arctanh($0)",
    .latex = "\\operatorname{arctanh}\\left($0\\right)",
    .parity = Parity::Odd,
    .exact = exact_principal<arctanh>,
    .definition = [](Application x) { return (principal_ln(1 + x[0]) - principal_ln(1 - x[0])) / 2; },
    .partial = [](Application x, std::size_t) { return 1 / (1 - x[0] * x[0]); }};

constinit const Function arg{.name = "complex_arg",
                             .notation = "Complex::arg($*)",
                             .latex = "\\arg\\left($0\\right)",
                             .exact = defined_if_constant,
                             .definition = [](Application x) { return angle_of(x[0], 0, 1); },
                             .derivative = arg_derivative,
                             .signs = any_real};

constinit const Function branch_turns{.name = "branch_turns",
                                      .arity = 2,
                                      .exact = defined_if_constant,
                                      .definition = count_turns,
                                      .partial = [](Application, std::size_t) { return Expr(0); },
                                      .signs = any_real};

constinit const Function argbr{
    .name = "complex_argbr",
    .arity = 2,
    .notation = "Complex::argbr($*)",
    .latex = "\\operatorname{argbr}\\left($*\\right)",
    .exact = defined_if_constant,
    .definition = [](Application x) { return arg(x[0]) + full_turn() * branch_turns(x[0], x[1]); },
    .derivative = arg_derivative,
    .signs = any_real};

constinit const Function logbr{
    .name = "complex_logbr",
    .arity = 2,
    .notation = "Complex::logbr($*)",
    .latex = "\\operatorname{logbr}\\left($*\\right)",
    .exact = defined_if_constant,
    .definition =
        [](Application x) {
          return principal_ln(x[0]) + imaginary_unit() * full_turn() * branch_turns(x[0], x[1]);
        },
    .partial = [](Application x, std::size_t index) { return index == 0 ? 1 / x[0] : Expr(0); }};

constinit const Function powbr{.name = "complex_powbr",
                               .arity = 3,
                               .notation = "Complex::powbr($*)",
                               .latex = "\\operatorname{powbr}\\left($*\\right)",
                               .exact = defined_if_constant,
                               .definition = [](Application x) { return turned_power(x[0], x[1], x[2]); },
                               .partial = power_partial};

constinit const Function sqrtbr{.name = "complex_sqrtbr",
                                .arity = 2,
                                .notation = "Complex::sqrtbr($*)",
                                .latex = "\\operatorname{sqrtbr}\\left($*\\right)",
                                .exact = defined_if_constant,
                                .definition =
                                    [](Application x) {
                                      const Expr turns = branch_turns(x[0], x[1]);
                                      return sqrt(x[0]) * (1 - 2 * (turns - 2 * floor(turns / 2)));
                                    },
                                .partial = root_partial<2>};

constinit const Function cbrtbr{
    .name = "complex_cbrtbr",
    .arity = 2,
    .notation = "Complex::cbrtbr($*)",
    .latex = "\\operatorname{cbrtbr}\\left($*\\right)",
    .exact = defined_if_constant,
    .definition = [](Application x) { return turned_power(x[0], rational(1, 3), x[1]); },
    .partial = root_partial<3>};

constinit const Function loggamma{
    .name = "complex_loggamma",
    .notation = "Complex::loggamma($*)",
    .latex = "\\log\\Gamma\\left($0\\right)",
    .exact = exact_loggamma,
    .domain =
        [](Application x) {
          return gamma.domain({gamma, x.arguments});
        },
    .partial = [](Application x, std::size_t) { return digamma(x[0]); },
    .signs = [](Application x) { return is_positive(x[0]) ? may_be::real : may_be::anything; },
    .enclose = enclose_loggamma};

constinit const Function invgamma{.name = "complex_invgamma",
                                  .notation = "Complex::invgamma($*)",
                                  .latex = "\\operatorname{invgamma}\\left($*\\right)",
                                  .exact = exact_invgamma,
                                  .definition = invgamma_in_pieces,
                                  .partial = invgamma_partial,
                                  .signs = signs_if_real<may_be::real>};

List<const Function*> complex_plane() {
  static constexpr const Function* functions[] = {&principal_ln,
                                                  &principal_arcsin,
                                                  &principal_arccos,
                                                  &principal_arccosh,
                                                  &principal_arctanh,
                                                  &arg,
                                                  &branch_turns,
                                                  &argbr,
                                                  &logbr,
                                                  &powbr,
                                                  &sqrtbr,
                                                  &cbrtbr,
                                                  &loggamma,
                                                  &invgamma};
  return functions;
}

} // namespace flx::fn
