// Magnitude, sign and the parts of a complex number.

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/functions/rules.hpp"
#include "runtime/expr/rewrite.hpp"

namespace flx::fn {
namespace {

/// Applies a multiplicative function to the factors of known sign apart from the others.
Reduced split_by_sign(Application x) {
  std::vector<Expr> known;
  std::vector<Expr> open;
  for (const Expr& factor : x[0].factors()) {
    const bool settled = &x.function == &abs ? is_nonnegative(factor) : is_positive(factor);
    if (settled || !factor.has_symbols())
      known.push_back(x.function(factor));
    else
      open.push_back(factor);
  }
  return known.empty() ? std::nullopt : Reduced(product(known) * x.function(product(open)));
}

Reduced exact_abs(Application call) {
  const Expr& x = call[0];
  if (is_nonnegative(x) || is_nonpositive(x))
    return is_nonnegative(x) ? x : -x;
  if (x.is_product())
    return split_by_sign(call);
  if (x.is_power() && is_positive(x.base()))
    return pow(x.base(), re(x.exponent()));
  if (x.is_power() && is_real(x.exponent()))
    return pow(abs(x.base()), x.exponent());
  if (!is_real(x) && !x.is_symbol())
    if (const auto parts = complex_parts(x))
      return sqrt(parts->re * parts->re + parts->im * parts->im);
  return std::nullopt;
}

Reduced exact_sign(Application call) {
  const Expr& x = call[0];
  if (is_positive(x) || is_negative(x))
    return is_positive(x) ? 1 : -1;
  if (x.is_zero() || (!x.has_symbols() && decide_zero(x).value_or(false)))
    return 0;
  if (is_imaginary(x))
    return x / abs(x);
  if (x.is(sign))
    return x;
  return x.is_product() ? split_by_sign(call) : std::nullopt;
}

Reduced exact_part(Application x) {
  const auto parts = complex_parts(x[0]);
  if (!parts)
    return std::nullopt;
  return &x.function == &re ? parts->re : parts->im;
}

Reduced exact_conjugate(Application x) {
  if (x[0].is(conjugate))
    return x[0].operand(0);
  const auto parts = x[0].is_symbol() && !is_real(x[0]) ? std::nullopt : complex_parts(x[0]);
  return parts ? Reduced(parts->re - imaginary_unit() * parts->im) : std::nullopt;
}

/// These functions are not analytic, so they have derivatives along the real line only.
Expr real_slope(Application x, const Expr& variable) {
  Expr slope = diff(x[0], variable);
  if (!slope.is_zero() && !is_real(variable))
    throw_undefined(std::string(x.function.name) + " has no derivative by a complex variable.");
  return slope;
}

Expr linear_derivative(Application x, const Expr& variable) { return x.function(real_slope(x, variable)); }

Expr abs_derivative(Application x, const Expr& variable) {
  const Expr slope = real_slope(x, variable);
  return (is_real(x[0]) ? x[0] * slope : re(conjugate(x[0]) * slope)) / abs(x[0]);
}

} // namespace

constinit const Function abs{
    .name = "abs",
    .notation = "|$0|",
    .latex = "\\left|$0\\right|",
    .cpp = "abs($0)",
    .parity = Parity::Even,
    .takes_infinity = true,
    .exact = exact_abs,
    .partial = [](Application x, std::size_t) { return x[0] / abs(x[0]); },
    .derivative = abs_derivative,
    .signs = [](Application x) { return may_be::positive | (possible_signs(x[0]) & may_be::zero); },
    .enclose = [](Boxes x) { return Box(flx::abs(x[0])); }};

constinit const Function sign{.name = "sign",
                              .help = "sign(x): -1, 0 or 1; z/|z| for an imaginary number",
                              .parity = Parity::Odd,
                              .takes_infinity = true,
                              .exact = exact_sign,
                              .partial = [](Application, std::size_t) { return Expr(0); },
                              .derivative =
                                  [](Application x, const Expr& variable) {
                                    return is_real(x[0]) ? Expr(0) : diff(x[0] / abs(x[0]), variable);
                                  },
                              .signs = sign_of_argument,
                              .enclose =
                                  [](Boxes x) {
                                    if (x[0].is_real() && !x[0].contains_zero())
                                      return Box(x[0].re.is_positive() ? 1 : -1);
                                    return x[0] / Box(flx::abs(x[0]));
                                  }};

constinit const Function re{.name = "Re",
                            .help = "Re(z): the real part",
                            .takes_infinity = true,
                            .exact = exact_part,
                            .derivative = linear_derivative,
                            .signs = any_real,
                            .enclose = [](Boxes x) { return Box(x[0].re); }};

constinit const Function im{.name = "Im",
                            .help = "Im(z): the imaginary part",
                            .takes_infinity = true,
                            .exact = exact_part,
                            .derivative = linear_derivative,
                            .signs = any_real,
                            .enclose = [](Boxes x) { return Box(x[0].im); }};

constinit const Function conjugate{
    .name = "conjugate",
    .notation = "\\($0)",
    .latex = "\\overline{$0}",
    .takes_infinity = true,
    .exact = exact_conjugate,
    .definition = [](Application x) { return re(x[0]) - imaginary_unit() * im(x[0]); },
    .derivative = linear_derivative};

} // namespace flx::fn
