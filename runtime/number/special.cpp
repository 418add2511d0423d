#include "runtime/number/special.hpp"

#include "runtime/number/combinatorics.hpp"
#include "runtime/support/function_ref.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/steps.hpp"

#include <algorithm>
#include <cmath>

namespace flx {
namespace {

/// Past this the series and recurrences below take too long.
constexpr double largest_argument = 20'000;

Box number(const Rational& value) { return Interval(value); }
double magnitude(const Box& z) { return mpfr_get_d(abs(z).upper(), MPFR_RNDU); }
bool is_moderate(const Box& z) { return magnitude(z) < largest_argument; }

Box widened(const Box& value, const Interval& error, bool real) {
  return {value.re.widened(error), real ? Interval() : value.im.widened(error)};
}

/// `first * (1 + ratio(1)*w + ratio(1)*ratio(2)*w^2 + ...)`, where `|ratio(k)*w|` is at most
/// `reach/k` or its square.
Box power_series(const Box& first, const Box& w, double reach, FunctionRef<Rational(std::int64_t)> ratio) {
  const auto wanted = static_cast<double>(Precision::bits());
  // Further out, cancellation costs far more bits than were asked for.
  if (!(reach < std::min(300 + wanted, largest_argument)))
    return Box::unknown();
  // The terms grow to about e^reach before they fall, and rectangles widen as they turn.
  const Precision precision(Precision::bits() + static_cast<long>(5 * reach));
  Box term = 1;
  Box total = 1;
  double size_bits = 0;
  for (std::int64_t k = 1; static_cast<double>(k) <= 2 * reach + 1 || size_bits > -wanted - 2 * reach; ++k) {
    spend(1 + Precision::bits() / 256);
    term = term * w * number(ratio(k));
    total = total + term;
    size_bits += std::log2(magnitude(w) * std::abs(ratio(k).to_double()));
  }
  // From here each term is at most half the one before.
  return first * widened(total, abs(term), w.is_real());
}

/// `Ci(x) + i*Si(x)` for large positive `x`, by the asymptotic series of DLMF 6.12(ii), whose remainders are
/// below their first omitted terms.
std::optional<Box> far_wave_integrals(const Box& z) {
  const long bits = Precision::bits();
  if (!z.is_real() || !(z.re - Rational(2 * bits)).is_positive())
    return std::nullopt;
  Interval term = 1 / z.re;
  Interval parts[2];
  for (std::int64_t k = 0; k < bits; ++k) {
    parts[k % 2] = parts[k % 2] + (k % 4 < 2 ? term : -term);
    term = term * Rational(k + 1) / z.re;
  }
  const Interval f = parts[0].widened(term);
  const Interval g = parts[1].widened(term);
  return Box(f * sin(z.re) - g * cos(z.re), Interval::pi() / 2 - f * cos(z.re) - g * sin(z.re));
}

/// How far to move an argument to the right, and how many terms of an asymptotic series to take there.
struct Expansion {
  std::int64_t shift;
  std::int64_t terms;
};

Expansion plan_expansion(const Box& z) {
  const std::int64_t terms = Precision::bits() / 6 + 4;
  return {static_cast<std::int64_t>(std::max(0.0, static_cast<double>(3 * terms) - z.re.to_double())), terms};
}

/// The sum of `(z + k)^-s` over all k >= 0 by Euler-Maclaurin, with the remainder bound of Johansson,
/// "Rigorous high-precision computation of the Hurwitz zeta function". For s = 1 it is minus digamma.
Box hurwitz_zeta(const Box& s, const Box& z) {
  if (!is_moderate(s) || z.re.to_double() < -largest_argument || !(s.is_real() || z.is_real()))
    return Box::unknown();
  auto [shift, terms] = plan_expansion(z);
  shift += static_cast<std::int64_t>(magnitude(s));
  terms += static_cast<std::int64_t>(std::max(0.0, -s.re.to_double()));
  const auto whole = s.is_real() && s.re.is_point() ? s.re.midpoint().to_int() : std::nullopt;
  const auto power = [&](const Box& base) { return whole ? pow(base, -*whole) : pow(base, -s); };
  Box total;
  for (std::int64_t k = 0; k < shift; ++k)
    total = total + power(z + number(k));
  const Box far = z + number(shift);
  total = total + (whole == 1 ? -ln(far) : far * power(far) / (s - 1)) + power(far) / 2;
  Box term = s * power(far) / far;
  Interval rising = abs(s);
  for (std::int64_t k = 1; k <= terms; ++k) {
    total = total + term * number(bernoulli(2 * k) / factorial(2 * k));
    term = term * (s + number(2 * k - 1)) * (s + number(2 * k)) / (far * far);
    rising = rising * abs(s + number(2 * k - 1)) * (k < terms ? abs(s + number(2 * k)) : Interval(1));
  }
  const Interval decay = s.re + Rational(2 * terms - 1);
  const Interval error = 4 * rising / pow(2 * Interval::pi(), 2 * terms) * exp(-decay * ln(far.re)) / decay;
  return widened(total, error, s.is_real() && z.is_real());
}

/// Stirling's series, with the remainder bound of DLMF 5.11(ii).
Box complex_gamma(const Box& z) {
  if (z.re.to_double() < -largest_argument)
    return Box::unknown();
  const auto [shift, terms] = plan_expansion(z);
  const Precision precision(Precision::bits() + shift);
  const Box far = z + number(shift);
  const auto term = [&](std::int64_t k) {
    return number(bernoulli(2 * k) / (2 * k * (2 * k - 1))) * pow(far, 1 - 2 * k);
  };
  Box total = (far - number({1, 2})) * ln(far) - far + Box(ln(2 * Interval::pi()) / 2);
  // No precision brings such a value into MPFR's range of exponents.
  if ((abs(total.re) - Rational(mpfr_get_emax()) * ln(Interval(2))).is_positive())
    return Box::unknown();
  for (std::int64_t k = 1; k < terms; ++k)
    total = total + term(k);
  Box rising = 1;
  for (std::int64_t k = 0; k < shift; ++k)
    rising = rising * (z + number(k));
  return exp(widened(total, abs(term(terms)) * pow(Interval(2), terms), false)) / rising;
}

bool crosses_pole(const Interval& x) {
  return !x.is_positive() && !(x.floor() && (-x).floor() == -*x.floor() - 1);
}

/// MPFR's own series are quadratic in the precision, and the Bernoulli numbers for them cubic.
void pay_for_series() {
  const auto bits = static_cast<double>(Precision::bits());
  spend_about(bits * bits * (1.0 / 64 + bits / 60'000));
}

} // namespace

Box gamma(const Box& z) {
  if (!z.is_real())
    return complex_gamma(z);
  const auto has_slope = [&](long bits) {
    const Precision precision(bits);
    return !polygamma(0, z).re.contains_zero();
  };
  constexpr long few_bits = 128;
  if (!(Precision::bits() > few_bits && has_slope(few_bits)) && !has_slope(Precision::bits()))
    return Box::unknown();
  if (Precision::bits() > few_bits)
    pay_for_series();
  // The derivative is gamma times digamma, so gamma is monotonic here.
  return hull(Interval(z.re.lower(), z.re.lower()).rising(mpfr_gamma),
              Interval(z.re.upper(), z.re.upper()).rising(mpfr_gamma));
}

Box polygamma(std::int64_t order, const Box& z) {
  pay_for_series();
  if (order == 0 && z.is_real())
    return crosses_pole(z.re) ? Box::unknown() : Box(z.re.rising(mpfr_digamma));
  return number(factorial(order) * (order % 2 == 0 ? -1 : 1)) * hurwitz_zeta(number(order + 1), z);
}

Box zeta(const Box& s) {
  if (s.is_real() && s.re.is_point() && mpfr_integer_p(s.re.lower()) != 0 && (s.re - 1).is_positive() &&
      mpfr_fits_ulong_p(s.re.lower(), MPFR_RNDN) != 0) {
    spend_about(static_cast<double>(Precision::bits()) * static_cast<double>(Precision::bits()) / 256);
    return s.re.falling([](mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t rounding) {
      return mpfr_zeta_ui(out, mpfr_get_ui(x, MPFR_RNDN), rounding);
    });
  }
  if (!s.is_real() && !is_moderate(s))
    return Box::unknown();
  pay_for_series();
  if (s.is_real() && (s.re - 1).is_positive()) {
    // It takes a power for every few bits.
    spend_about(64 * static_cast<double>(Precision::bits()) *
                product_steps(static_cast<double>(Precision::bits())));
    return s.re.falling(mpfr_zeta);
  }
  return (s - 1).contains_zero() ? Box::unknown() : hurwitz_zeta(s, 1);
}

Box erf(const Box& z) {
  if (z.is_real())
    return z.re.rising(mpfr_erf);
  const Box first = 2 * z / Box(sqrt(Interval::pi()));
  return power_series(first, -(z * z), magnitude(z * z),
                      [](std::int64_t k) { return Rational(2 * k - 1, k * (2 * k + 1)); });
}

Box exponential_integral(const Box& z) {
  if (z.contains_zero())
    return Box::unknown();
  if (z.is_real())
    return z.re.is_positive() ? z.re.rising(mpfr_eint) : z.re.falling(mpfr_eint);
  return Box(Interval::euler_gamma()) + ln(z) +
         power_series(z, z, magnitude(z), [](std::int64_t k) { return Rational(k, (k + 1) * (k + 1)); });
}

Box sine_integral(const Box& z) {
  if (const auto far = far_wave_integrals(z.re.is_negative() ? -z : z))
    return z.re.is_negative() ? -far->im : far->im;
  return power_series(z, -(z * z), magnitude(z),
                      [](std::int64_t k) { return Rational(2 * k - 1, 2 * k * (2 * k + 1) * (2 * k + 1)); });
}

Box cosine_integral(const Box& z) {
  if (const auto far = far_wave_integrals(z))
    return far->re;
  const auto ratio = [](std::int64_t k) { return Rational(k, (k + 1) * (2 * k + 1) * (2 * k + 2)); };
  return Box(Interval::euler_gamma()) + ln(z) + power_series(-(z * z) / 4, -(z * z), magnitude(z), ratio);
}

} // namespace flx
