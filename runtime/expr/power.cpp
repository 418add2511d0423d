#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/expr/radicals.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

namespace flx {
namespace {

using Reduced = std::optional<Expr>;

Expr held_power(const Expr& base, const Expr& exponent) {
  return make_node(ExprKind::Power, {base, exponent});
}

std::int64_t word_exponent(const Rational& exponent) {
  if (!exponent.to_int())
    check_digits(exponent.abs().to_double());
  return *exponent.to_int();
}

/// `(-1)^turn`, which is `euler^(i*pi*turn)`.
Expr root_of_unity(const Rational& turn) {
  const Rational reduced = mod(turn, 2).with_decimal(false);
  if (reduced >= 1)
    return -root_of_unity(reduced - 1);
  if (reduced.is_zero())
    return 1;
  if (reduced == Rational(1, 2))
    return imaginary_unit();
  if ((reduced * 6).is_integer() || (reduced * 4).is_integer())
    return fn::cos(reduced * pi()) + imaginary_unit() * fn::sin(reduced * pi());
  return held_power(-1, reduced);
}

Expr rational_power(const Rational& base, const Rational& exponent) {
  if (base == -1)
    return root_of_unity(exponent);
  const bool decimal = base.is_decimal() || exponent.is_decimal();
  if (exponent.is_integer())
    return base.pow(word_exponent(exponent)).with_decimal(decimal);
  if (base.sign() < 0)
    return root_of_unity(exponent) * pow(-base, exponent);
  if (const auto degree = exponent.denominator().to_int())
    if (const auto root = base.exact_root(*degree))
      return root->pow(word_exponent(exponent.numerator())).with_decimal(decimal);
  // Splitting 1.05^(1/12) into primes would help no reader.
  if (!base.is_integer() && exponent.denominator() > 3)
    return held_power(base, exponent);
  RadicalProduct parts = multiply_radicals({PrimePower{base, exponent}});
  parts.radicals.emplace_back(parts.coefficient);
  return product(parts.radicals);
}

Reduced power_of_number(const Rational& base, const Expr& exponent) {
  if (base.is_one())
    return 1;
  if (base.is_zero()) {
    if (is_negative(exponent))
      throw_undefined("Division by zero.");
    if (is_imaginary(exponent) && !exponent.has_symbols() && !is_positive(fn::re(exponent)))
      throw_undefined("0 has no such power.");
    return is_positive(exponent) || (is_imaginary(exponent) && !exponent.has_symbols()) ? Reduced(0)
                                                                                        : std::nullopt;
  }
  if (exponent.is_number())
    return rational_power(base, exponent.number());
  if (base == -1 && is_integer_valued(exponent / 2))
    return 1;
  if (base == -1 && is_integer_valued((exponent + 1) / 2))
    return -1;
  if (base.numerator().is_one() && !base.is_decimal())
    return pow(base.denominator(), -exponent);
  return std::nullopt;
}

Reduced power_of_gaussian(Gaussian base, const Expr& exponent) {
  if (base.re.is_zero() && !exponent.has_symbols() && !exponent.is_integer())
    return pow(base.im.abs(), exponent) * exp(exponent * imaginary_unit() * pi() * base.im.sign() / 2);
  if (!exponent.is_number())
    return std::nullopt;
  const Rational norm = base.re * base.re + base.im * base.im;
  if (exponent.number().denominator() == 2) {
    const auto length = norm.exact_root(2);
    const auto re = length ? ((*length + base.re) / 2).exact_root(2) : std::nullopt;
    return re ? Reduced(pow(Gaussian{*re, base.im / (*re * 2)}.formula(), exponent * 2)) : std::nullopt;
  }
  if (!exponent.is_integer())
    return std::nullopt;
  Rational count = exponent.number();
  if (base.re.is_zero() && norm.is_one())
    count = mod(count, 4);
  if (count.sign() < 0)
    base = {base.re / norm, -base.im / norm};
  check_digits(count.abs().to_double() * static_cast<double>(norm.bits()) / 16);
  Gaussian result{1, 0};
  for (std::int64_t left = word_exponent(count.abs()); left > 0; left /= 2) {
    if (left % 2 == 1)
      result = result * base;
    if (left > 1)
      base = base * base;
  }
  return result.formula();
}

/// Takes logarithms and turns of the circle out of an exponent of `euler`.
Reduced exponential(const Expr& exponent) {
  std::vector<Expr> factors;
  std::vector<Expr> rest;
  for (const Expr& term : exponent.terms()) {
    const Operands parts = term.factors();
    const auto turn =
        term.has_symbols() || !term.is_product() ? std::nullopt : multiple_of(term, imaginary_unit() * pi());
    if (parts.back().is(fn::ln) && (parts.size() == 1 || (parts.size() == 2 && parts.front().is_number())))
      factors.push_back(pow(parts.back().operand(0), term.coefficient()));
    else if (turn && (exponent.is_sum() ? (*turn * 2).is_integer()
                                        : (*turn * 6).is_integer() || (*turn * 4).is_integer()))
      factors.push_back(root_of_unity(*turn));
    else
      rest.push_back(term);
  }
  if (factors.empty())
    return std::nullopt;
  factors.push_back(exp(sum(rest)));
  return product(factors);
}

/// `b^(c*log(b, x))` is `x^c`.
Reduced undo_logarithm(const Expr& base, const Expr& exponent) {
  for (const Expr& factor : exponent.factors()) {
    if (factor.is(fn::log) && factor.operand(0) == base)
      return pow(factor.operand(1), exponent / factor);
    if (factor.base().is(fn::ln) && factor.base().operand(0) == base && factor.exponent() == -1)
      return exp(exponent / factor);
  }
  return std::nullopt;
}

Reduced power_of_power(const Expr& inner, const Expr& exponent) {
  const Expr& base = inner.base();
  const Expr& first = inner.exponent();
  const bool keeps_argument = first.is_number() && first.number().abs() < 1;
  if (is_integer_valued(exponent) || keeps_argument || (is_nonnegative(base) && is_real(first)))
    return pow(base, first * exponent);
  if (first.is_number() && first.number().is_even() && is_real(base))
    return pow(fn::abs(base), first * exponent);
  return std::nullopt;
}

Reduced power_of_product(const Expr& base, const Expr& exponent) {
  std::vector<Expr> outside;
  std::vector<Expr> inside;
  for (const Expr& factor : base.operands()) {
    if (exponent.is_integer() || (exponent.is_number() && is_nonnegative(factor))) {
      outside.push_back(pow(factor, exponent));
    } else if (exponent.is_number() && factor.is_number() && factor != -1) {
      outside.push_back(pow(-factor, exponent));
      inside.emplace_back(-1);
    } else {
      inside.push_back(factor);
    }
  }
  if (outside.empty())
    return std::nullopt;
  outside.push_back(pow(product(inside), exponent));
  return product(outside);
}

Reduced power_of_call(const Expr& base, const Expr& exponent) {
  if (!exponent.is_integer())
    return std::nullopt;
  if (base.is(fn::abs) && exponent.number().is_even() && is_real(base.operand(0)))
    return pow(base.operand(0), exponent);
  if (base.is(fn::root) && (exponent / base.operand(0)).is_integer())
    return pow(base.operand(1), exponent / base.operand(0));
  return std::nullopt;
}

Reduced infinite_power(const Expr& base, const Expr& exponent) {
  if (base.is_infinite()) {
    if (exponent.is_zero())
      throw_indeterminate("infinity^0");
    if (is_negative(exponent))
      return 0;
    if (is_positive(exponent) && is_positive(base))
      return infinity();
    if (exponent.is_integer() && is_negative(base))
      return exponent.number().is_even() ? infinity() : base;
    throw_undefined("This power of infinity has no value.");
  }
  if (base.is_one())
    throw_indeterminate("1^infinity");
  if (is_negative(exponent))
    return pow(1 / base, infinity());
  if (is_positive(exponent) && is_positive(base - 1))
    return infinity();
  if (is_positive(exponent) && is_positive(1 - fn::abs(base)))
    return 0;
  throw_undefined("This power with an infinite exponent has no value.");
}

Reduced reduce_power(const Expr& base, const Expr& exponent) {
  if (base.is_infinite() || exponent.is_infinite())
    return infinite_power(base, exponent);
  if (exponent.is_zero()) {
    if (base.is_zero() && !TermScope::is_open())
      throw_indeterminate("0^0");
    return 1;
  }
  if (exponent.is_one())
    return base;
  if (base.is(Constant::Euler))
    return exponential(exponent);
  if (auto undone = undo_logarithm(base, exponent))
    return undone;
  if (base.is_number())
    return power_of_number(base.number(), exponent);
  if (const auto gaussian = as_gaussian(base))
    return power_of_gaussian(*gaussian, exponent);
  if (!base.has_symbols() && exponent.is_number() && exponent.number().denominator() == 2 &&
      is_negative(base))
    return root_of_unity(exponent.number()) * pow(-base, exponent);
  if (base.is_power())
    return power_of_power(base, exponent);
  if (base.is_product())
    return power_of_product(base, exponent);
  return power_of_call(base, exponent);
}

} // namespace

Expr pow(const Expr& base, const Expr& exponent) {
  const bool whole_decimal = exponent.is_integer() && exponent.number().is_decimal() && !base.is_number();
  const Expr canonical = whole_decimal ? exponent.number().with_decimal(false) : spread_coefficient(exponent);
  if (auto reduced = reduce_power(base, canonical))
    return *reduced;
  return held_power(base, canonical);
}

Expr sqrt(const Expr& radicand) { return pow(radicand, rational(1, 2)); }
Expr exp(const Expr& exponent) { return pow(euler(), exponent); }

} // namespace flx
