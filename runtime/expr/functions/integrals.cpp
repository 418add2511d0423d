// Functions that are defined by integrals.

#include "runtime/expr/functions/rules.hpp"
#include "runtime/number/special.hpp"

namespace flx::fn {
namespace {

/// The values at infinity and, for an odd function, at 0.
Reduced at_ends(Application x, const Expr& at_infinity) {
  if (x[0].is(Constant::Infinity))
    return at_infinity;
  if (x[0].is_infinite())
    throw_at_infinity(x);
  return x[0].is_zero() ? Reduced(0) : std::nullopt;
}

Reduced exact_error_function(Application x) {
  const bool is_erf = &x.function == &erf;
  if (const auto real = imaginary_multiple(x[0]))
    return imaginary_unit() * (is_erf ? erfi : erf)(*real);
  return at_ends(x, is_erf ? 1 : infinity());
}

Reduced exact_exponential_integral(Application x) {
  if (x[0].is(ln) && is_real(x[0]))
    return li(x[0].operand(0));
  return x[0] == -infinity() ? Reduced(0) : at_ends(x, infinity());
}

Reduced exact_logarithmic_integral(Application x) {
  if (x[0].base().is(Constant::Euler) && is_real(x[0].exponent()))
    return Ei(x[0].exponent());
  return at_ends(x, infinity());
}

} // namespace

constinit const Function erf{
    .name = "erf",
    .help = "erf(x): the error function",
    .cpp = "erf($0)",
    .parity = Parity::Odd,
    .takes_infinity = true,
    .exact = exact_error_function,
    .partial = [](Application x, std::size_t) { return 2 * exp(-x[0] * x[0]) / sqrt(pi()); },
    .signs = sign_of_argument,
    .enclose = [](Boxes x) { return flx::erf(x[0]); }};

constinit const Function erfi{
    .name = "erfi",
    .help = "erfi(x): the imaginary error function, erf(i*x)/i",
    .parity = Parity::Odd,
    .takes_infinity = true,
    .exact = exact_error_function,
    .partial = [](Application x, std::size_t) { return 2 * exp(x[0] * x[0]) / sqrt(pi()); },
    .signs = sign_of_argument,
    .enclose = [](Boxes x) { return -flx::erf(x[0].times_i()).times_i(); }};

constinit const Function Ei{.name = "Ei",
                            .help = "Ei(x): the exponential integral, an antiderivative of euler^x/x",
                            .takes_infinity = true,
                            .exact = exact_exponential_integral,
                            .domain = nonzero_argument,
                            .partial = [](Application x, std::size_t) { return exp(x[0]) / x[0]; },
                            .enclose = [](Boxes x) { return exponential_integral(x[0]); }};

constinit const Function Si{.name = "Si",
                            .help = "Si(x): the sine integral, the antiderivative of sin(x)/x that is 0 at 0",
                            .parity = Parity::Odd,
                            .takes_infinity = true,
                            .exact = [](Application x) { return at_ends(x, pi() / 2); },
                            .partial = [](Application x, std::size_t) { return sin(x[0]) / x[0]; },
                            .signs = sign_of_argument,
                            .enclose = [](Boxes x) { return sine_integral(x[0]); }};

constinit const Function Ci{
    .name = "Ci",
    .help = "Ci(x): the cosine integral, an antiderivative of cos(x)/x for positive x",
    .takes_infinity = true,
    .exact = [](Application x) { return at_ends(x, 0); },
    .domain = positive_argument,
    .partial = [](Application x, std::size_t) { return cos(x[0]) / x[0]; },
    .enclose =
        [](Boxes x) {
          return x[0].is_real() && !x[0].re.is_positive() ? Box::unknown() : cosine_integral(x[0]);
        }};

constinit const Function li{.name = "li",
                            .help = "li(x): the logarithmic integral, an antiderivative of 1/ln(x)",
                            .takes_infinity = true,
                            .exact = exact_logarithmic_integral,
                            .domain =
                                [](Application x) {
                                  return all_of({less_equal(0, x[0]), not_equal(x[0], 1)});
                                },
                            .definition = [](Application x) { return hold(Ei, {ln(x[0])}); },
                            .partial = [](Application x, std::size_t) { return 1 / ln(x[0]); }};

} // namespace flx::fn
