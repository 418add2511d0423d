#pragma once

// Functions of complex doubles. On a cut each has Fluxion's principal value, whatever the sign of a zero.
// Where there is no value they give NaN.

#include <complex>

namespace flx::doubles {

using Complex = std::complex<double>;

Complex multiply(Complex a, Complex b);
Complex divide(Complex a, Complex b);
/// `0^0` is 1.
Complex power(Complex base, Complex exponent);
Complex square_root(Complex z);
Complex cube_root(Complex z);
Complex logarithm(Complex z);
double angle(Complex z);
/// The whole turns that move `angle(z)` into (-pi, pi] + branch.
double turns(Complex z, double branch);

Complex arc_sine(Complex z);
Complex arc_cosine(Complex z);
Complex arc_tangent(Complex z);
Complex area_sine(Complex z);
Complex area_cosine(Complex z);
Complex area_tangent(Complex z);

Complex gamma(Complex z);
Complex log_gamma(Complex z);
Complex inverse_gamma(Complex z);
Complex digamma(Complex z);

} // namespace flx::doubles
