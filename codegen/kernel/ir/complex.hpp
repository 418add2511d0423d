#pragma once

// Complex numbers are pairs of real nodes, so that differentiation, the passes and SIMD lanes need know
// nothing of them. On a branch cut, each function has its principal value whatever the sign of a zero.

#include "codegen/kernel/ir/primitive.hpp"

namespace flx::kernel {

struct Complex {
  Node re;
  Node im;
};

Complex real(Node value);
Complex conjugate(Complex z);
Complex times_i(Complex z);
Complex operator-(Complex z);
Complex operator+(Complex a, Complex b);
Complex operator-(Complex a, Complex b);
Complex operator*(Complex a, Complex b);
Complex operator/(Complex a, Complex b);
Complex reciprocal(Complex z);
Complex select(Node condition, Complex then, Complex otherwise);
Complex only_if(Node condition, Complex z);
Node is_number(Complex z);
Node equal(Complex a, Complex b);

Node abs(Complex z);
/// In (-pi, pi], and 0 at 0.
Node arg(Complex z);
Complex power(Complex base, Complex exponent);
Complex sqrt(Complex z);
Complex exp(Complex z);
Complex log(Complex z);
Complex sin(Complex z);
Complex cos(Complex z);
Complex tan(Complex z);
Complex sinh(Complex z);
Complex cosh(Complex z);
Complex tanh(Complex z);
Complex asin(Complex z);
Complex acos(Complex z);
Complex atan(Complex z);
Complex asinh(Complex z);
Complex acosh(Complex z);
Complex atanh(Complex z);
Complex polygamma(Node order, Complex z);
/// One of the complex primitives.
Complex apply(Math function, Complex z);

} // namespace flx::kernel
