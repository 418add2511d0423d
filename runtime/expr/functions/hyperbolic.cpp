#include "runtime/expr/functions/rules.hpp"
#include "runtime/expr/functions/turns.hpp"

namespace flx::fn {
namespace {

/// A hyperbolic function as `sinh^Sine * cosh^Cosine`.
template <int Sine, int Cosine> Expr from_parts(const Expr& sine, const Expr& cosine) {
  return (Sine == 0 ? 1 : pow(sine, Sine)) * (Cosine == 0 ? 1 : pow(cosine, Cosine));
}

template <int Sine, int Cosine, const Function& Inverse, const Function& Circular>
Reduced exact_hyperbolic(Application call) {
  const Expr& x = call[0];
  if (x.is_zero())
    return from_parts<Sine, Cosine>(0, 1);
  if (x.is(Constant::Infinity))
    return Sine + Cosine == 0 ? 1 : pow(x, Sine + Cosine);
  if (x.is_infinite())
    throw_at_infinity(call);
  if (x.is(Inverse))
    return x.operand(0);
  if (const auto real = imaginary_multiple(x))
    return pow(imaginary_unit(), Sine) * Circular(*real);
  if (x.without_coefficient().is(ln) && exp(x).is_number())
    return from_parts<Sine, Cosine>((exp(x) - exp(-x)) / 2, (exp(x) + exp(-x)) / 2);
  if (!x.is_call() || x.operands().size() != 1 || !is_real(x.operand(0)))
    return std::nullopt;
  const Expr& u = x.operand(0);
  if (x.is(arcsinh))
    return from_parts<Sine, Cosine>(u, sqrt(u * u + 1));
  if (x.is(arccosh))
    return from_parts<Sine, Cosine>(sqrt(u * u - 1), u);
  if (x.is(arctanh))
    return from_parts<Sine, Cosine>(u / sqrt(1 - u * u), 1 / sqrt(1 - u * u));
  return std::nullopt;
}

/// The principal argument at which the function has the same value as at `z`.
Reduced principal_argument(const Function& function, const Expr& z) {
  if (is_real(z))
    return &function == &cosh ? abs(z) : z;
  if (z.has_symbols())
    return std::nullopt;
  if (&function == &cosh) {
    const Expr across = re(z);
    return is_positive(across) || is_negative(across) ? with_principal_phase(is_positive(across) ? z : -z)
                                                      : std::nullopt;
  }
  const auto turns = half_turns_in(-imaginary_unit() * z);
  if (!turns)
    return std::nullopt;
  return spread_coefficient((z - imaginary_unit() * pi() * *turns) *
                            (&function == &sinh && turns->is_odd() ? -1 : 1));
}

template <const Function& Forward, const Function& Reciprocal> Reduced exact_inverse(Application call) {
  const Expr& x = call[0];
  if (x == Forward(0))
    return 0;
  if (x.is_infinite())
    return x;
  if (x.is(Forward) || (x.base().is(Reciprocal) && x.exponent() == -1))
    return principal_argument(Forward, x.base().operand(0));
  if (const auto real = imaginary_multiple(x); real && !x.has_symbols() && &Forward != &cosh) {
    const bool is_sine = &Forward == &sinh;
    if (!is_sine || less_equal(abs(*real), 1).is(Constant::True))
      if (const Expr angle = (is_sine ? arcsin : arctan)(*real); !angle.without_coefficient().is_call())
        return imaginary_unit() * angle;
  }
  return std::nullopt;
}

template <const Function& Inner> Reduced exact_of_reciprocal(Application x) {
  return x[0].has_symbols() && !x[0].base().is_call() ? std::nullopt : by_definition_without(x, Inner);
}

Expr arccosh_slope(const Expr& x) {
  return is_real(x) ? 1 / sqrt(x * x - 1) : 1 / (sqrt(x - 1) * sqrt(x + 1));
}
Expr arctanh_slope(Application x, std::size_t /*index*/) { return 1 / (1 - x[0] * x[0]); }
constexpr unsigned nonnegative = may_be::zero | may_be::positive;

} // namespace

constinit const Function sinh{.name = "sinh",
                              .help = "sinh(x): the hyperbolic sine",
                              .latex = "\\sinh\\left($0\\right)",
                              .cpp = "sinh($0)",
                              .parity = Parity::Odd,
                              .takes_infinity = true,
                              .exact = exact_hyperbolic<1, 0, arcsinh, sin>,
                              .definition = [](Application x) { return (exp(x[0]) - exp(-x[0])) / 2; },
                              .partial = [](Application x, std::size_t) { return cosh(x[0]); },
                              .signs = sign_of_argument,
                              .enclose =
                                  [](Boxes x) {
                                    return x[0].is_real() ? Box(flx::sinh(x[0].re))
                                                          : -flx::sin(x[0].times_i()).times_i();
                                  }};

constinit const Function cosh{.name = "cosh",
                              .help = "cosh(x): the hyperbolic cosine",
                              .latex = "\\cosh\\left($0\\right)",
                              .cpp = "cosh($0)",
                              .parity = Parity::Even,
                              .takes_infinity = true,
                              .exact = exact_hyperbolic<0, 1, arccosh, cos>,
                              .definition = [](Application x) { return (exp(x[0]) + exp(-x[0])) / 2; },
                              .partial = [](Application x, std::size_t) { return sinh(x[0]); },
                              .signs = signs_if_real<may_be::positive>};

constinit const Function tanh{.name = "tanh",
                              .help = "tanh(x): the hyperbolic tangent",
                              .latex = "\\tanh\\left($0\\right)",
                              .cpp = "tanh($0)",
                              .parity = Parity::Odd,
                              .takes_infinity = true,
                              .exact = exact_hyperbolic<1, -1, arctanh, tan>,
                              .definition = [](Application x) { return sinh(x[0]) / cosh(x[0]); },
                              .partial = [](Application x, std::size_t) { return pow(sech(x[0]), 2); },
                              .signs = sign_of_argument};

constinit const Function coth{.name = "coth",
                              .help = "coth(x): the hyperbolic cotangent",
                              .latex = "\\coth\\left($0\\right)",
                              .parity = Parity::Odd,
                              .takes_infinity = true,
                              .exact = exact_hyperbolic<-1, 1, arccoth, cot>,
                              .domain = nonzero_argument,
                              .definition = [](Application x) { return cosh(x[0]) / sinh(x[0]); },
                              .partial = [](Application x, std::size_t) { return -pow(csch(x[0]), 2); },
                              .signs = sign_of_argument};

constinit const Function sech{.name = "sech",
                              .help = "sech(x): the hyperbolic secant",
                              .parity = Parity::Even,
                              .takes_infinity = true,
                              .exact = exact_hyperbolic<0, -1, arcsech, sec>,
                              .definition = [](Application x) { return 1 / cosh(x[0]); },
                              .partial = [](Application x, std::size_t) { return -sech(x[0]) * tanh(x[0]); },
                              .signs = signs_if_real<may_be::positive>};

constinit const Function csch{.name = "csch",
                              .help = "csch(x): the hyperbolic cosecant",
                              .parity = Parity::Odd,
                              .takes_infinity = true,
                              .exact = exact_hyperbolic<-1, 0, arccsch, csc>,
                              .domain = nonzero_argument,
                              .definition = [](Application x) { return 1 / sinh(x[0]); },
                              .partial = [](Application x, std::size_t) { return -csch(x[0]) * coth(x[0]); },
                              .signs = sign_of_argument};

constinit const Function arcsinh{
    .name = "arcsinh",
    .help = "arcsinh(x): the inverse hyperbolic sine",
    .cpp = "asinh($0)",
    .parity = Parity::Odd,
    .takes_infinity = true,
    .exact = exact_inverse<sinh, csch>,
    .definition = [](Application x) { return ln(x[0] + sqrt(x[0] * x[0] + 1)); },
    .partial = [](Application x, std::size_t) { return 1 / sqrt(x[0] * x[0] + 1); },
    .signs = sign_of_argument,
    .enclose = [](Boxes x) { return flx::arcsinh(x[0]); }};

constinit const Function arccosh{
    .name = "arccosh",
    .help = "arccosh(x): the inverse hyperbolic cosine, from 1 up",
    .cpp = "acosh($0)",
    .takes_infinity = true,
    .exact = exact_inverse<cosh, sech>,
    .domain = [](Application x) { return less_equal(1, x[0]); },
    .definition = [](Application x) { return ln(x[0] + (x[0] * x[0] - 1) * arccosh_slope(x[0])); },
    .partial = [](Application x, std::size_t) { return arccosh_slope(x[0]); },
    .signs = signs_if_real<nonnegative>,
    .enclose = [](Boxes x) { return flx::arccosh(x[0]); }};

constinit const Function arctanh{
    .name = "arctanh",
    .help = "arctanh(x): the inverse hyperbolic tangent, between -1 and 1",
    .cpp = "atanh($0)",
    .parity = Parity::Odd,
    .exact = exact_inverse<tanh, coth>,
    .domain =
        [](Application x) {
          return all_of({less(-1, x[0]), less(x[0], 1)});
        },
    .definition = [](Application x) { return (ln(1 + x[0]) - ln(1 - x[0])) / 2; },
    .partial = arctanh_slope,
    .signs = sign_of_argument,
    .enclose = [](Boxes x) { return flx::arctanh(x[0]); }};

constinit const Function arccoth{.name = "arccoth",
                                 .help = "arccoth(x): the inverse hyperbolic cotangent, outside -1 to 1",
                                 .parity = Parity::Odd,
                                 .takes_infinity = true,
                                 .exact = exact_of_reciprocal<arctanh>,
                                 .domain =
                                     [](Application x) {
                                       return any_of({less(x[0], -1), less(1, x[0])});
                                     },
                                 .definition = [](Application x) { return arctanh(1 / x[0]); },
                                 .partial = arctanh_slope,
                                 .signs = sign_of_argument};

constinit const Function arcsech{.name = "arcsech",
                                 .help = "arcsech(x): the inverse hyperbolic secant, above 0 and up to 1",
                                 .exact = exact_of_reciprocal<arccosh>,
                                 .domain =
                                     [](Application x) {
                                       return all_of({less(0, x[0]), less_equal(x[0], 1)});
                                     },
                                 .definition = [](Application x) { return arccosh(1 / x[0]); },
                                 .partial =
                                     [](Application x, std::size_t) {
                                       return is_real(x[0]) ? -1 / (x[0] * sqrt(1 - x[0] * x[0]))
                                                            : -arccosh_slope(1 / x[0]) / (x[0] * x[0]);
                                     },
                                 .signs = signs_if_real<nonnegative>};

constinit const Function arccsch{.name = "arccsch",
                                 .help = "arccsch(x): the inverse hyperbolic cosecant",
                                 .parity = Parity::Odd,
                                 .takes_infinity = true,
                                 .exact = exact_of_reciprocal<arcsinh>,
                                 .domain = nonzero_argument,
                                 .definition = [](Application x) { return arcsinh(1 / x[0]); },
                                 .partial =
                                     [](Application x, std::size_t) {
                                       const Expr square = x[0] * x[0];
                                       return is_real(x[0]) ? -1 / (abs(x[0]) * sqrt(square + 1))
                                                            : -1 / (square * sqrt(1 / square + 1));
                                     },
                                 .signs = sign_of_argument};

} // namespace flx::fn
