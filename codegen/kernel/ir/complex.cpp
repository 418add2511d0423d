#include "codegen/kernel/ir/complex.hpp"

#include "codegen/kernel/ir/build.hpp"

namespace flx::kernel {
namespace {

using enum Math;

Complex number(Complex beside, const Rational& value) { return real(beside.re.graph().constant(value)); }
Complex over_i(Complex z) { return {z.im, -z.re}; }
Complex parts(Node tuple) { return {result(tuple, 0), result(tuple, 1)}; }

Complex integer_power(Complex base, std::int64_t exponent) {
  if (exponent < 0)
    return reciprocal(integer_power(base, -exponent));
  if (exponent <= 1)
    return exponent == 1
               ? base
               : only_if(both(is_number(base), negation(equal(base, number(base, 0)))), number(base, 1));
  const Complex half = integer_power(base, exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * base;
}

} // namespace

Complex real(Node value) { return {value, value.graph().constant(0)}; }
Complex conjugate(Complex z) { return {z.re, -z.im}; }
Complex times_i(Complex z) { return {-z.im, z.re}; }
Complex operator-(Complex z) { return {-z.re, -z.im}; }
Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }

Complex operator*(Complex a, Complex b) {
  // The other part of a factor keeps the domain that a zero part drops.
  const auto is_null = [](Complex z) { return is_zero(z.re) && is_zero(z.im); };
  const auto times = [&](Node x, Node y) {
    return is_null(a) || is_null(b) || (!is_zero(x) && !is_zero(y)) ? x * y : x.graph().constant(0);
  };
  const Node re_re = times(a.re, b.re);
  const Node im_im = times(a.im, b.im);
  const Node re_im = times(a.re, b.im);
  const Node im_re = times(a.im, b.re);
  return {re_re - im_im, re_im + im_re};
}

Complex operator/(Complex a, Complex b) {
  if (is_zero(b.im))
    return {a.re / b.re, is_zero(a.im) ? a.im : a.im / b.re};
  if (is_zero(b.re))
    return over_i(a) / real(b.im);
  // Scaled by |re| + |im|, so that the squares neither overflow nor vanish. The quotient does not depend
  // on the scale, so any branch in its derivative cancels.
  const Node size = apply(Abs, b.re);
  const Complex scale = real(1 / (size + apply(Abs, b.im)));
  const Complex scaled = conjugate(b) * scale;
  const Complex numerator = a * scaled;
  return numerator / real((b * scaled).re);
}

Complex reciprocal(Complex z) { return number(z, 1) / z; }

Complex select(Node condition, Complex then, Complex otherwise) {
  return {select(condition, then.re, otherwise.re), select(condition, then.im, otherwise.im)};
}

Complex only_if(Node condition, Complex z) { return {only_if(condition, z.re), only_if(condition, z.im)}; }

Node is_number(Complex z) {
  const Node re = is_number(z.re);
  return both(re, is_number(z.im));
}

Node equal(Complex a, Complex b) {
  const Node re = equal(a.re, b.re);
  return both(re, equal(a.im, b.im));
}

Node abs(Complex z) { return apply(Hypot, z.re, z.im); }
Node arg(Complex z) { return apply(Atan2, z.im, z.re); }

Complex power(Complex base, Complex exponent) {
  if (is_zero(exponent.im) && exponent.re.is(Op::Constant)) {
    const auto halves = (exponent.re->value * 2).to_int();
    if (halves && std::abs(*halves) <= 2048)
      return *halves % 2 == 0 ? integer_power(base, *halves / 2) : integer_power(sqrt(base), *halves);
  }
  const Complex zero = number(base, 0);
  const Complex general = exp(exponent * log(base));
  const Complex at_zero = only_if(less(zero.re, exponent.re), zero);
  return select(equal(base, zero), at_zero, general);
}

Complex apply(Math function, Complex z) { return parts(apply(function, z.re, z.im)); }
Complex sqrt(Complex z) { return apply(ComplexSqrt, z); }

Complex polygamma(Node order, Complex z) {
  return parts(apply(primitive(ComplexPolygamma), {order, z.re, z.im}));
}

Complex exp(Complex z) {
  const Node size = apply(Exp, z.re);
  return real(size) * Complex{apply(Cos, z.im), apply(Sin, z.im)};
}

Complex log(Complex z) {
  // Near 1, the modulus has rounded away the digits of its logarithm.
  const Node excess = (z.re - 1) * (z.re + 1) + z.im * z.im;
  const Node is_near = less(apply(Abs, excess), number(z, {1, 2}).re);
  const Node near = Rational(1, 2) * apply(Log1p, excess);
  const Node size = is_zero(z.im) ? apply(Log, abs(z)) : select(is_near, near, apply(Log, abs(z)));
  return {size, arg(z)};
}

Complex sinh(Complex z) {
  const Complex turn{apply(Cos, z.im), apply(Sin, z.im)};
  return {apply(Sinh, z.re) * turn.re, apply(Cosh, z.re) * turn.im};
}

Complex cosh(Complex z) {
  const Complex turn{apply(Cos, z.im), apply(Sin, z.im)};
  return {apply(Cosh, z.re) * turn.re, apply(Sinh, z.re) * turn.im};
}

Complex tanh(Complex z) {
  const Node real_tanh = apply(Tanh, z.re);
  const Node tangent = apply(Tan, z.im);
  const Node divisor = power(real_tanh * tangent, 2) + 1;
  return {real_tanh * (tangent * tangent + 1) / divisor, tangent * power(apply(Cosh, z.re), -2) / divisor};
}

Complex sin(Complex z) { return over_i(sinh(times_i(z))); }
Complex cos(Complex z) { return cosh(times_i(z)); }
Complex tan(Complex z) { return over_i(tanh(times_i(z))); }

// The inverse functions follow Kahan, "Branch Cuts for Complex Elementary Functions" (1987).
Complex asin(Complex z) {
  const Complex below = sqrt(number(z, 1) - z);
  const Complex above = sqrt(number(z, 1) + z);
  return {apply(Atan2, z.re, (below * above).re), apply(Asinh, (conjugate(below) * above).im)};
}

Complex acos(Complex z) {
  const Complex below = sqrt(number(z, 1) - z);
  const Complex above = sqrt(number(z, 1) + z);
  return {2 * apply(Atan2, below.re, above.re), apply(Asinh, (conjugate(above) * below).im)};
}

Complex acosh(Complex z) {
  const Complex below = sqrt(z - number(z, 1));
  const Complex above = sqrt(z + number(z, 1));
  return {apply(Asinh, (conjugate(below) * above).re), 2 * apply(Atan2, below.im, above.re)};
}

Complex atanh(Complex z) {
  const Complex below = number(z, 1) - z;
  const Complex above = number(z, 1) + z;
  // By the nearer pole, where the other form would cancel.
  const auto stretch = [](Node x, Complex distance) {
    const Node square = (distance * conjugate(distance)).re;
    return Rational(1, 4) * apply(Log1p, 4 * x / square);
  };
  const Node left = -stretch(-z.re, above);
  const Node right = stretch(z.re, below);
  const Node turn = arg(above);
  return {select(less(z.re, number(z, 0).re), left, right), Rational(1, 2) * (turn - arg(below))};
}

Complex asinh(Complex z) { return times_i(asin(over_i(z))); }
Complex atan(Complex z) { return over_i(atanh(times_i(z))); }

} // namespace flx::kernel
