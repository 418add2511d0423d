#include "algebra/integrate/answer/continuity.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/answer/cost.hpp"
#include "algebra/integrate/support/choice.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/integrate/trigonometric/identities.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/poly/forms.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

/// `arctan(k*tan(t) + m)` is the argument of `(1 + k + i*m)*e^(i*t) + (1 - k + i*m)*e^(-i*t)`. For a positive
/// `k` the first term is the longer, so the argument is `t` and a constant, plus an angle that stays acute.
std::optional<Expr> unwound(const Expr& argument, const Expr& x) {
  const std::vector<Expr> kernels = kernels_of(argument, x);
  if (kernels.size() != 1 || !(kernels[0].is(fn::tan) || kernels[0].is(fn::cot)))
    return std::nullopt;
  // `cot(t)` is `-tan(t + pi/2)`.
  const int turn = kernels[0].is(fn::tan) ? 1 : -1;
  const Expr t = fresh_symbol("t");
  const auto line = as_linear(multiply_out(substitute(argument, kernels[0], turn * t)), t);
  if (!line || line->slope.has_symbols() || line->offset.has_symbols() || !is_real(line->offset))
    return std::nullopt;
  if (!is_positive(line->slope))
    return is_negative(line->slope) ? std::optional(-*unwound(-argument, x)) : std::nullopt;
  const Expr& k = line->slope;
  const Expr& m = line->offset;
  const Expr angle = kernels[0].operand(0);
  const Expr re = 1 - k * k + m * m;
  const Expr im = 2 * k * m;
  const Expr sine = turn * fn::sin(2 * angle);
  const Expr cosine = turn * fn::cos(2 * angle);
  const Expr norm = pow(1 + k, 2) + m * m;
  const auto scaled = [&](const Expr& part) { return shortest(part / fn::abs(re.is_zero() ? im : re)); };
  if (im.is_zero() && re.is_zero())
    return angle;
  const Expr top = scaled(im) * cosine - scaled(re) * sine;
  const Expr bottom = scaled(norm) + scaled(re) * cosine + scaled(im) * sine;
  return angle + fn::arctan(top / bottom);
}

/// `arctan((a*t + b)/(c*t + d))` has the derivative of `arctan(k*t + m)`, where `t` is the form's one kernel.
std::optional<Expr> as_line(const Expr& form, const Expr& x) {
  const std::vector<Expr> kernels = kernels_of(form, x);
  if (kernels.size() != 1)
    return std::nullopt;
  const Expr t = fresh_symbol("t");
  const Fraction fraction = to_fraction(substitute(form, kernels[0], t));
  if (fraction.numerator().degree(t) > 1 || fraction.denominator().degree(t) > 1)
    return std::nullopt;
  const Expr a = fraction.numerator().coefficient(t, 1).formula();
  const Expr b = fraction.numerator().coefficient(t, 0).formula();
  const Expr c = fraction.denominator().coefficient(t, 1).formula();
  const Expr d = fraction.denominator().coefficient(t, 0).formula();
  const Expr determinant = multiply_out(a * d - b * c);
  if (determinant.is_zero())
    return std::nullopt;
  return ((a * a + c * c) * kernels[0] + a * b + c * d) / determinant;
}

bool is_kink(const Expr& node) { return node.is(fn::abs) || node.is(fn::sign); }

/// The formula just to one side of the zero of `edge`, where that has the sign `side`.
Expr beside(const Expr& formula, const Polynomial& edge, int side, const Expr& x) {
  const Expr smooth = transform(formula, [&](const Expr& node) {
    if (!is_kink(node) || !is_polynomial_in(node.operand(0), x))
      return node;
    Fraction rest = to_fraction(node.operand(0));
    Expr outside = 1;
    for (; rest.numerator().divided_by(edge); rest /= edge)
      outside *= node.is(fn::abs) ? side * edge.formula() : side;
    return outside * node.function()(rest.formula());
  });
  const Expr root = -edge.coefficient(x, 0).formula() / edge.coefficient(x, 1).formula();
  return substitute(factor(smooth), x, root);
}

/// `|x|/x` has no value at 0, but `sign(x)` has.
Expr with_signs(const Expr& formula) {
  return transform(formula, [](const Expr& node) {
    Expr result = node;
    for (const Expr& factor : node.is_product() ? node.operands() : Operands()) {
      if (!factor.base().is(fn::abs) || !(factor.exponent() == 1 || factor.exponent() == -1))
        continue;
      const Expr& inner = factor.base().operand(0);
      const Expr candidate = result / factor * pow(inner, factor.exponent()) * fn::sign(inner);
      if (is_real(inner) && length(candidate) < length(result))
        result = candidate;
    }
    return result;
  });
}

/// For an antiderivative whose only kink is in `sin(t)` or `cos(t)`, and that rises alike in each period.
std::optional<Expr> without_periodic_jumps(const Expr& antiderivative, const Expr& wave, const Expr& x) {
  const Expr angle = wave.operand(0) + (wave.is(fn::cos) ? pi() / 2 : 0);
  const auto line = as_linear(angle, x);
  if (!line)
    return std::nullopt;
  const auto on_side = [&](int side) {
    return substitute(antiderivative, {fn::abs(wave), fn::sign(wave)}, {side * wave, side});
  };
  const Expr mean = shortest((on_side(1) + on_side(-1)) / 2, x);
  const Expr swing = shortest((on_side(1) - on_side(-1)) / 2, x);
  const auto at = [&](int turns) {
    return substitute(swing, x, (turns * pi() - line->offset) / line->slope);
  };
  const auto rise = [&](int turns) { return multiply_out(at(turns + 1) - at(turns)); };
  const Expr even = rise(0);
  const Expr odd = rise(1);
  if (rise(2) != even || rise(3) != odd)
    return std::nullopt;
  const Expr turns = fn::floor(angle / pi());
  return mean + pow(-1, turns) * (swing - at(0) - even / 2 - turns * (even + odd) / 2) +
         turns * (even - odd) / 2;
}

} // namespace

Expr steady_arctangent(const Expr& argument, const Domain& domain) {
  if (const auto continuous = unwound(argument, domain.x))
    return *continuous;
  for (const Expr& form : trigonometric_forms(argument, domain.x))
    if (const auto line = as_line(form, domain.x))
      if (const auto continuous = unwound(*line, domain.x))
        return *continuous;
  const auto [top, bottom] = as_quotient(argument);
  if (changes_sign(bottom, domain) && !changes_sign(top, domain))
    return -fn::arctan(shortest_by_identities(1 / argument, domain.x));
  const Expr opposite = regroup(-argument);
  return length(opposite) < length(argument) ? -fn::arctan(opposite) : fn::arctan(argument);
}

Expr without_jumps_at_kinks(const Expr& antiderivative, const Expr& x) {
  constexpr std::uint64_t steps = 100'000;
  Expr result = with_signs(antiderivative);
  const std::vector<Expr> kinks = parts_in(result, x, is_kink);
  const auto is_in_first_wave = [&](const Expr& kink) {
    return kink.operand(0) == kinks[0].operand(0) &&
           (kink.operand(0).is(fn::sin) || kink.operand(0).is(fn::cos));
  };
  if (!kinks.empty() && std::all_of(kinks.begin(), kinks.end(), is_in_first_wave))
    return try_within(steps, [&] { return without_periodic_jumps(result, kinks[0].operand(0), x); })
        .value_or(result);
  ExprMap edges;
  for (const Expr& kink : kinks) {
    if (!is_polynomial_in(kink.operand(0), x))
      continue;
    for (const Factor& factor : irreducible_factors(to_fraction(kink.operand(0)).numerator()).factors) {
      const Expr edge = factor.base.formula();
      if (factor.base.degree(x) != 1 || edges.find(edge) != nullptr)
        continue;
      edges.set(edge, 0);
      // There is nothing to mend where the antiderivative has no value.
      const auto jump = try_within(steps, [&] {
        return std::optional(
            shortest(beside(result, factor.base, 1, x) - beside(result, factor.base, -1, x)));
      });
      if (jump && is_real(*jump))
        result -= *jump * fn::sign(edge) / 2;
    }
  }
  return result;
}

} // namespace flx::integration
