#include "runtime/expr/functions/rules.hpp"
#include "runtime/expr/functions/turns.hpp"
#include "runtime/expr/radicals.hpp"
#include "runtime/expr/rewrite.hpp"

namespace flx::fn {
namespace {

/// (6.11), where it is true: the exponent, and the argument of the logarithm that is left.
std::optional<std::pair<Expr, Expr>> take_out_exponent(const Expr& argument) {
  if (argument.is_number() && argument.number().numerator().is_one() && !argument.number().is_decimal())
    return std::pair<Expr, Expr>(-1, argument.number().denominator());
  const Expr& base = argument.base();
  const Expr& exponent = argument.exponent();
  if (!argument.is_power() || !is_real(base) || !is_real(exponent))
    return std::nullopt;
  if (is_positive(base) || (is_nonnegative(base) && is_nonzero(exponent)))
    return std::pair(exponent, base);
  if (exponent.is_integer())
    return std::pair(exponent, exponent.number().is_even() ? abs(base) : base);
  return std::nullopt;
}

Reduced exact_ln(Application x) {
  if (is_nonpositive(x[0]))
    throw_undefined("A real number has a logarithm only if it is positive.");
  if (x[0].is_infinite())
    return infinity();
  if (x[0].is_one())
    return 0;
  if (x[0].is(Constant::Euler))
    return 1;
  if (const auto parts = take_out_exponent(x[0]))
    return parts->first * ln(parts->second);
  if (x[0].is_exp() && !x[0].has_symbols() && is_imaginary(x[0]))
    if (auto exponent = with_principal_phase(x[0].exponent()))
      return exponent;
  if (!x[0].has_symbols() && is_imaginary(x[0]))
    if (const auto parts = complex_parts(x[0]))
      if (const Expr angle = arctan2(parts->im, parts->re); multiple_of(angle, pi()))
        return ln(abs(x[0])) + imaginary_unit() * angle;
  return std::nullopt;
}

/// `r` with `base^r = value`, for positive rationals.
std::optional<Rational> rational_logarithm(const Rational& base, const Rational& value) {
  const std::vector<PrimePower> of_base = split_into_powers(base);
  const std::vector<PrimePower> of_value = split_into_powers(value);
  if (of_base.size() != of_value.size())
    return std::nullopt;
  std::optional<Rational> ratio;
  for (const PrimePower& wanted : of_value) {
    std::optional<Rational> own;
    for (const PrimePower& given : of_base)
      if (given.base == wanted.base)
        own = wanted.exponent / given.exponent;
    if (!own || (ratio && ratio != own))
      return std::nullopt;
    ratio = own;
  }
  return ratio;
}

Reduced exact_log(Application x) {
  const Expr& base = x[0];
  const Expr& value = x[1];
  const Expr quotient = ln(value) / ln(base);
  if (base.is(Constant::Euler) || quotient.is_number() || quotient.is_infinite())
    return quotient;
  if (base.is_number() && value.is_number())
    if (const auto ratio = rational_logarithm(base.number(), value.number()))
      return *ratio;
  if (const auto parts = take_out_exponent(value))
    return parts->first * log(base, parts->second);
  if (base.is_power() && is_positive(base.base()) && is_real(base.exponent()))
    return log(base.base(), value) / base.exponent();
  return std::nullopt;
}

Reduced exact_root(Application x) {
  const Expr& degree = x[0];
  const Expr& radicand = x[1];
  const bool may_be_odd = degree.has_symbols() || (degree.is_integer() && degree.number().is_odd());
  if (!may_be_odd || degree.is_one() || is_nonnegative(radicand) || is_imaginary(radicand))
    return pow(radicand, 1 / degree);
  if (!degree.is_integer() || !is_real(radicand))
    return std::nullopt;
  if (is_nonpositive(radicand) || (radicand.has_symbols() && looks_negative(radicand)))
    return -root(degree, -radicand);
  if (radicand.is_power() && is_real(radicand.base()) && (radicand.exponent() / degree).is_integer())
    return pow(radicand.base(), radicand.exponent() / degree);
  return std::nullopt;
}

Box enclose_root(Boxes x) {
  const auto degree = x[0].re.is_point() && x[0].is_real() ? x[0].re.midpoint() : Rational();
  if (!x[1].is_real())
    return x[1].im.contains_zero() && !x[1].re.is_positive() ? Box::unknown() : pow(x[1], 1 / x[0]);
  return degree.is_odd() && x[1].re.is_negative() ? -pow(-x[1], 1 / x[0]) : pow(x[1], 1 / x[0]);
}

} // namespace

constinit const Function ln{
    .name = "ln",
    .help = "ln(x): the natural logarithm",
    .latex = "\\ln\\left($0\\right)",
    .cpp = "log($0)",
    .takes_infinity = true,
    .exact = exact_ln,
    .domain = positive_argument,
    .partial = [](Application x, std::size_t) { return 1 / x[0]; },
    .signs = [](Application x) { return is_real(x[0]) ? possible_signs(x[0] - 1) : may_be::anything; },
    .enclose = [](Boxes x) { return x[0].is_real() ? Box(flx::ln(x[0].re)) : flx::ln(x[0]); }};

constinit const Function log{.name = "log",
                             .arity = 2,
                             .help = "log(base, x): the logarithm to a base",
                             .latex = "\\log_{$0}\\left($1\\right)",
                             .takes_infinity = true,
                             .exact = exact_log,
                             .domain =
                                 [](Application x) {
                                   return all_of({less(0, x[0]), not_equal(x[0], 1), less(0, x[1])});
                                 },
                             .definition = [](Application x) { return ln(x[1]) / ln(x[0]); },
                             .partial =
                                 [](Application x, std::size_t index) {
                                   return index == 1 ? 1 / (x[1] * ln(x[0]))
                                                     : -ln(x[1]) / (x[0] * pow(ln(x[0]), 2));
                                 }};

constinit const Function root{
    .name = "root",
    .arity = 2,
    .help = "root(n, x): the real n-th root for odd n and real x, otherwise the principal one",
    .latex = "\\sqrt[$0]{$1}",
    .takes_infinity = true,
    .exact = exact_root,
    .domain = nonzero_argument,
    .partial =
        [](Application x, std::size_t index) {
          return root(x[0], x[1]) * (index == 1 ? 1 / (x[0] * x[1]) : -ln(x[1]) / pow(x[0], 2));
        },
    .signs =
        [](Application x) {
          return x[0].is_integer() && is_real(x[1]) ? possible_signs(x[1]) : may_be::anything;
        },
    .enclose = enclose_root};

} // namespace flx::fn
