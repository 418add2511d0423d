#include "runtime/doubles/functions.hpp"

#include "runtime/kernel/gamma.hpp"

#include <numbers>

namespace flx::doubles {
namespace {

constexpr double pi = std::numbers::pi;
constexpr Complex no_value{NAN, NAN};

bool is_real(Complex z) { return z.imag() == 0; }
bool is_whole(double x) { return x == std::floor(x); }
bool is_gamma_pole(Complex z) { return is_real(z) && z.real() <= 0 && is_whole(z.real()); }

Complex times_i(Complex z) { return {-z.imag(), z.real()}; }
Complex over_i(Complex z) { return {z.imag(), -z.real()}; }

// The C library picks the side of a cut by the sign of a zero.
Complex from_above(Complex z) { return is_real(z) ? Complex(z.real(), 0.0) : z; }
Complex counterclockwise(Complex z) { return is_real(z) ? Complex(z.real(), z.real() > 0 ? -0.0 : 0.0) : z; }

/// The series of generated code, with more digits than are kept.
using Wide = fluxion::Complex<long double>;
Wide widened(Complex z) { return {z.real(), z.imag()}; }
Complex narrowed(Wide z) { return {static_cast<double>(z.re), static_cast<double>(z.im)}; }

Complex whole_power(Complex base, int exponent) {
  if (exponent < 0)
    return divide(1, whole_power(base, -exponent));
  if (exponent <= 1)
    return exponent == 1 ? base : 1;
  const Complex half = whole_power(base, exponent / 2);
  const Complex square = multiply(half, half);
  return exponent % 2 == 0 ? square : multiply(square, base);
}

} // namespace

Complex multiply(Complex a, Complex b) { return is_real(a) && is_real(b) ? a.real() * b.real() : a * b; }

Complex divide(Complex a, Complex b) {
  if (b == 0.0)
    return no_value;
  return is_real(b) ? a / b.real() : a / b;
}

Complex power(Complex base, Complex exponent) {
  constexpr double most_halves = 2048;
  if (base == 0.0 && exponent != 0.0)
    return exponent.real() > 0 ? 0 : no_value;
  if (is_real(base) && is_real(exponent) && (base.real() >= 0 || is_whole(exponent.real())))
    return std::pow(base.real(), exponent.real());
  const double halves = 2 * exponent.real();
  if (!is_real(exponent) || !is_whole(halves) || std::abs(halves) > most_halves)
    return narrowed((widened(exponent) * widened(base).logarithm()).exponential());
  return is_whole(exponent.real()) ? whole_power(base, static_cast<int>(exponent.real()))
                                   : whole_power(square_root(base), static_cast<int>(halves));
}

Complex square_root(Complex z) { return std::sqrt(from_above(z)); }

Complex cube_root(Complex z) { return z == 0.0 ? 0 : narrowed((widened(z).logarithm() / 3).exponential()); }

Complex logarithm(Complex z) {
  if (z == 0.0)
    return no_value;
  return is_real(z) ? Complex(std::log(std::abs(z.real())), angle(z)) : std::log(z);
}

double angle(Complex z) { return std::atan2(z.imag() + 0.0, z.real() + 0.0); }

double turns(Complex z, double branch) {
  const double from_cut = z == 0.0 ? pi : angle({-z.real(), z.imag()});
  return std::floor((branch + from_cut) / (2 * pi)) + (z.imag() < 0 ? 1 : 0);
}

Complex arc_sine(Complex z) { return std::asin(counterclockwise(z)); }
Complex arc_cosine(Complex z) { return std::acos(counterclockwise(z)); }
Complex arc_tangent(Complex z) { return over_i(area_tangent(times_i(z))); }
Complex area_sine(Complex z) { return times_i(arc_sine(over_i(z))); }
Complex area_cosine(Complex z) { return std::acosh(from_above(z)); }
Complex area_tangent(Complex z) { return z == 1.0 || z == -1.0 ? no_value : std::atanh(counterclockwise(z)); }

Complex gamma(Complex z) {
  if (is_gamma_pole(z))
    return no_value;
  return is_real(z) ? static_cast<double>(std::tgamma(widened(z).re))
                    : narrowed(fluxion::log_gamma(widened(z)).exponential());
}

Complex log_gamma(Complex z) {
  if (is_gamma_pole(z))
    return no_value;
  return is_real(z) && z.real() > 0 ? std::lgamma(z.real()) : narrowed(fluxion::log_gamma(widened(z)));
}

Complex inverse_gamma(Complex z) {
  if (is_gamma_pole(z))
    return 0;
  return is_real(z) ? static_cast<double>(1 / std::tgamma(widened(z).re))
                    : narrowed((-fluxion::log_gamma(widened(z))).exponential());
}

Complex digamma(Complex z) {
  if (is_gamma_pole(z))
    return no_value;
  const Complex value = narrowed(fluxion::polygamma(0.0L, widened(z)));
  return is_real(z) ? value.real() : value;
}

} // namespace flx::doubles
