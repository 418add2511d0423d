// Special functions at their singular points.

#include "algebra/limit/germ.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/limit/branch_cuts.hpp"
#include "algebra/series/tame.hpp"
#include "algebra/simplify/normal_form.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"

namespace flx::asymptotic {
namespace {

using series::Undecided;
namespace tame = series::tame;

bool is_of_gamma_family(const Expr& call) {
  return call.is(fn::gamma) || call.is(fn::digamma) || call.is(fn::polygamma);
}

bool is_entire(const Expr& call) {
  return call.is(fn::sin) || call.is(fn::cos) || call.is(fn::sinh) || call.is(fn::cosh) || call.is(fn::erf) ||
         call.is(fn::erfi) || call.is(fn::Si);
}

} // namespace

Expr Germ::at_finite_point(const Expr& call, const Expr& point) {
  constexpr std::int64_t furthest_pole = 1000;
  const Expr& u = call.operands().back();
  if (is_entire(call))
    return call;
  // Whether the point is a singular one, where `gap` is 0. If it is not, it must keep its distance.
  const auto is_singular = [&](const Expr& gap) {
    if (parameters_.is_zero(gap))
      return true;
    parameters_.require_nonzero(gap);
    return false;
  };
  const auto by_definition = [&] { return of(call.function().definition(application(call))); };
  if (call.is(fn::tan) || call.is(fn::tanh))
    return is_singular((call.is(fn::tan) ? fn::cos : fn::cosh)(point)) ? by_definition() : call;
  if (!asymptotics_.is_real(u) && may_lie_on_cut(call, point))
    return on_cut(call, point);
  if (is_of_gamma_family(call)) {
    if (parameters_.oscillates(point) && !is_positive(point))
      throw Undecided{};
    const auto pole = (is_constant(point) && is_real(point) ? fn::floor(point) : point).to_int();
    if (is_real(point))
      assume_not(logical_not(fn::gamma.domain({fn::gamma, {point}})));
    if (!pole || *pole > 0 || !parameters_.is_zero(point - *pole))
      return call;
    if (-*pole > furthest_pole)
      throw Undecided{};
    return shift_argument(call, 1 - *pole);
  }
  if (call.is(fn::Ei) || call.is(fn::Ci)) {
    if (!is_singular(point))
      return call;
    const Expr rest = (call.is(fn::Ei) ? tame::entire_Ei : tame::entire_Ci)(u);
    return fn::ln(asymptotics_.sign(u) * u) - fn::digamma(1) + rest;
  }
  if (call.is(fn::arcsin) && is_singular(point * point - 1)) {
    const int side = parameters_.sign(point);
    return side * (pi() / 2 - 2 * fn::arcsin(sqrt((1 - side * u) / 2)));
  }
  if ((call.is(fn::arccosh) || call.is(fn::arctanh)) && is_singular(point * point - 1))
    return call.is(fn::arctanh) ? by_definition() : fn::ln(u + sqrt(u * u - 1));
  if (call.is(fn::zeta))
    is_singular(point - 1);
  return call;
}

Expr Germ::gamma_at_infinity(const Expr& call, int direction) {
  const Expr& u = call.operands().back();
  if (direction < 0) {
    if (call.is(fn::polygamma))
      throw Undecided{};
    return of(call.is(fn::gamma) ? pi() / (fn::sin(pi() * u) * fn::gamma(1 - u))
                                 : fn::digamma(1 - u) - pi() * fn::cot(pi() * u));
  }
  // Arguments that differ by whole numbers become one, since no series shows that such calls cancel.
  return transform(with_least_shift(call), [&](const Expr& node) {
    const bool is_shifted_call = node.is(fn::gamma) && (node.operand(0) - u).is_integer();
    return is_shifted_call ? exp(tame::log_gamma(node.operand(0))) : node;
  });
}

Expr Germ::at_infinity(const Expr& call, int direction) {
  if (is_of_gamma_family(call))
    return gamma_at_infinity(call, direction);
  const Expr& u = call.operand(0);
  if (call.is(fn::Ei))
    return exp(u) * tame::scaled_Ei(u);
  const Expr large = direction * u;
  if (call.is(fn::arctan))
    return direction * pi() / 2 - fn::arctan(1 / u);
  if (call.is(fn::arcsinh) || call.is(fn::arccosh))
    return direction * fn::ln(large + sqrt(u * u + (call.is(fn::arcsinh) ? 1 : -1)));
  if (call.is(fn::erf))
    return direction * (1 - exponential(-u * u) * tame::scaled_erfc(large) / sqrt(pi()));
  if (call.is(fn::erfi))
    return direction * exp(u * u) * tame::scaled_erfi(large) / sqrt(pi());
  if (call.is(fn::Si) || call.is(fn::Ci)) {
    const Expr sine = wave(fn::sin, large);
    const Expr cosine = wave(fn::cos, large);
    const Expr f = tame::auxiliary_f(large);
    const Expr g = tame::auxiliary_g(large);
    return call.is(fn::Si) ? direction * (pi() / 2 - f * cosine - g * sine) : f * sine - g * cosine;
  }
  if (!call.is(fn::zeta) || direction < 0)
    throw Undecided{};
  constexpr std::int64_t exact_terms = 5;
  std::vector<Expr> terms{1, anything_between(1, 2) * exp(-u * fn::ln(exact_terms + 1))};
  for (std::int64_t n = 2; n <= exact_terms; ++n)
    terms.push_back(exp(-u * fn::ln(n)));
  return sum(terms);
}

} // namespace flx::asymptotic
