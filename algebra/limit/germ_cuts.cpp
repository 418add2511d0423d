// Arguments that are not real. What comes to a branch cut is turned away from it, by the side it comes from.

#include "algebra/limit/germ.hpp"

#include "algebra/limit/branch_cuts.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/series/tame.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/complex_plane.hpp"
#include "runtime/support/limits.hpp"

namespace flx::asymptotic {
namespace {

using series::Undecided;
namespace tame = series::tame;

Expr half_turn(int side) { return side * imaginary_unit() * pi(); }

} // namespace

/// By Schwarz's reflection principle, since the functions in a germ keep off their cuts.
Expr Germ::conjugate(const Expr& germ) {
  spend();
  if (asymptotics_.is_real(germ))
    return germ;
  if (!asymptotics_.varies(germ))
    return fn::conjugate(germ);
  if (germ.is_call() && germ.function().partial == nullptr)
    throw Undecided{};
  if (germ.is_power() && !germ.exponent().is_integer() && asymptotics_.is_real(germ.base()) &&
      asymptotics_.sign(germ.base()) < 0) {
    const Expr exponent = conjugate(germ.exponent());
    return pow(-germ.base(), exponent) * exp(half_turn(-1) * exponent);
  }
  return map_operands(germ, [&](const Expr& operand) { return conjugate(operand); });
}

int Germ::imaginary_sign(const Expr& germ) {
  return parameters_.sign(fn::im(asymptotics_.leading(germ - conjugate(germ)).coefficient));
}

std::optional<int> Germ::side_of_cut(const Expr& germ) {
  return asymptotics_.avoids_branch_cut(germ) ? std::nullopt : std::optional(imaginary_sign(germ));
}

Expr Germ::complex_power(const Expr& base, const Expr& exponent) {
  const auto side = side_of_cut(base);
  return side ? pow(expand(-base), exponent) * exp(half_turn(*side < 0 ? -1 : 1) * exponent)
              : pow(base, exponent);
}

Expr Germ::complex_logarithm(const Expr& call) {
  const Expr& u = call.operand(0);
  const auto side = side_of_cut(u);
  if (!side)
    return fn::ln(u);
  if (*side == 0 && call.is(fn::ln))
    throw NoValue{};
  return of(fn::ln(-u)) + half_turn(*side < 0 ? -1 : 1);
}

Expr Germ::complex_magnitude(const Expr& call) {
  const Expr& u = call.operands().back();
  if (call.is(fn::root)) {
    if (side_of_cut(u) == 0)
      throw Undecided{};
    return of(pow(u, 1 / call.operand(0)));
  }
  if (call.is(fn::re) || call.is(fn::im))
    return call.is(fn::re) ? (u + conjugate(u)) / 2 : (u - conjugate(u)) / (2 * imaginary_unit());
  const Expr length = of(sqrt(u * conjugate(u)));
  return call.is(fn::abs) ? length : u / length;
}

/// The formulas for `Ei` and `Ci` are DLMF 6.2.7, 6.4.7, 6.6.1 and 6.6.6.
Expr Germ::on_cut(const Expr& call, const Expr& point) {
  if (const auto logarithms = in_logarithms(call))
    return of(*logarithms);
  const Expr& u = call.operand(0);
  const bool is_Ei = call.is(fn::Ei);
  if (!parameters_.is_zero(point) && asymptotics_.avoids_branch_cut(point)) {
    parameters_.require_nonzero(point);
    return call;
  }
  const auto side = side_of_cut(u);
  if (side == 0 && !is_Ei)
    throw NoValue{};
  const Expr jump = half_turn(side.value_or(0));
  if (!parameters_.is_zero(point))
    return (is_Ei ? tame::real_Ei(u) : of(fn::Ci(-u))) + jump;
  return of(fn::ln(side ? -u : u)) + jump - fn::digamma(1) + (is_Ei ? tame::entire_Ei : tame::entire_Ci)(u);
}

/// The expansions for large arguments hold in the right half of the plane (DLMF 6.12 and 7.12).
Expr Germ::at_complex_infinity(const Expr& call) {
  if (const auto logarithms = in_logarithms(call))
    return of(*logarithms);
  const Expr& u = call.operand(0);
  const Expr i = imaginary_unit();
  if (call.is(fn::Ei))
    return exponential(u) * tame::scaled_Ei(u) + half_turn(imaginary_sign(u));
  if (call.is(fn::erfi))
    return -i * of(fn::erf(expand(i * u)));
  if (!call.is(fn::erf) && !call.is(fn::Si) && !call.is(fn::Ci))
    throw Undecided{};
  const int direction = parameters_.sign(fn::re(asymptotics_.leading(u).coefficient)) < 0 ? -1 : 1;
  if (!call.is(fn::Ci) || direction > 0)
    return at_infinity(call, direction);
  const int side = imaginary_sign(u);
  if (side == 0)
    throw NoValue{};
  return at_infinity(call, direction) + half_turn(side);
}

} // namespace flx::asymptotic
