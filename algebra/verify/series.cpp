// A tail is expanded in u = k^(-1/q) with Lagrange's remainder, and its powers are added by Hurwitz's zeta.

#include "algebra/verify/series.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/verify/ball_formula.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::verify {
namespace {

/// `u^valuation*g(u)`, by the Taylor coefficients of `g` at 0 and bounds on them over the whole tail.
struct Expansion {
  slong valuation = 0;
  slong length = 0;
  BallSeries at_zero;
  BallSeries anywhere;
};

struct NotExpandable {};

using SeriesFunction = void (*)(arb_poly_struct*, const arb_poly_struct*, slong, slong);

class Expander {
public:
  Expander(const Expr& k, slong root, const Rational& first, slong length, slong precision)
      : k_(k), root_(root), length_(length), precision_(precision) {
    RealBall reach = to_ball(1 / first, precision);
    arb_root_ui(reach, reach, root, precision);
    arb_union(reach, reach, RealBall(), precision);
    u_ = constant(RealBall());
    arb_poly_set_coeff_arb(u_.anywhere, 0, reach);
    arb_poly_set_coeff_si(u_.at_zero, 1, 1);
    arb_poly_set_coeff_si(u_.anywhere, 1, 1);
  }

  Expansion operator()(const Expr& node) const {
    spend(length_ * length_ * (1 + precision_ / 256) / 8);
    if (!depends_on(node, k_)) {
      const Ball value = BallFormula(node, {})({}, precision_);
      if (acb_is_real(value) == 0)
        throw NotExpandable();
      return constant(acb_realref(value));
    }
    if (node == k_) {
      Expansion result = (*this)(1);
      result.valuation = -root_;
      return result;
    }
    if (node.is_power())
      return normalized(of_power(node));
    if (node.is_call())
      return normalized(of_call(node));
    Expansion result = (*this)(node.operand(0));
    for (const Expr& operand : node.operands().drop(1))
      result = node.is_sum() ? added(result, (*this)(operand)) : multiplied(result, (*this)(operand));
    return normalized(result);
  }

private:
  Expansion constant(arb_srcptr value) const {
    Expansion result{0, length_};
    arb_poly_set_arb(result.at_zero, value);
    result.anywhere = result.at_zero;
    return result;
  }

  /// If g(0) is 0, the coefficients of g(u)/u anywhere are means of the next ones of g.
  static Expansion normalized(Expansion x) {
    while (x.length > 1 && (x.at_zero->length == 0 || arb_is_zero(x.at_zero->coeffs) != 0)) {
      arb_poly_shift_right(x.at_zero, x.at_zero, 1);
      arb_poly_shift_right(x.anywhere, x.anywhere, 1);
      ++x.valuation;
      --x.length;
    }
    return x;
  }

  Expansion multiplied(Expansion a, const Expansion& b) const {
    a.valuation += b.valuation;
    a.length = std::min(a.length, b.length);
    arb_poly_mullow(a.at_zero, a.at_zero, b.at_zero, a.length, precision_);
    arb_poly_mullow(a.anywhere, a.anywhere, b.anywhere, a.length, precision_);
    return a;
  }

  Expansion with_valuation(Expansion x, slong valuation) const {
    if (x.valuation < valuation)
      throw NotExpandable();
    spend(x.valuation - valuation);
    for (; x.valuation > valuation; --x.valuation)
      x = multiplied(x, u_);
    return x;
  }

  Expansion added(const Expansion& first, const Expansion& second) const {
    const slong valuation = std::min(first.valuation, second.valuation);
    Expansion a = with_valuation(first, valuation);
    const Expansion b = with_valuation(second, valuation);
    a.length = std::min(a.length, b.length);
    arb_poly_add(a.at_zero, a.at_zero, b.at_zero, precision_);
    arb_poly_add(a.anywhere, a.anywhere, b.anywhere, precision_);
    return a;
  }

  Expansion mapped(SeriesFunction function, const Expansion& argument) const {
    Expansion x = with_valuation(argument, 0);
    function(x.at_zero, x.at_zero, x.length, precision_);
    function(x.anywhere, x.anywhere, x.length, precision_);
    return x;
  }

  Expansion of_power(const Expr& power) const {
    if (power.is_exp())
      return mapped(arb_poly_exp_series, (*this)(power.exponent()));
    Expansion x = (*this)(power.base());
    if (!power.exponent().is_number())
      return mapped(arb_poly_exp_series,
                    multiplied(normalized(mapped(arb_poly_log_series, x)), (*this)(power.exponent())));
    const Rational& exponent = power.exponent().number();
    const auto valuation = (exponent * x.valuation).to_int();
    if (!valuation)
      throw NotExpandable();
    x.valuation = *valuation;
    for (BallSeries* series : {&x.at_zero, &x.anywhere})
      arb_poly_pow_arb_series(*series, *series, to_ball(exponent, precision_), x.length, precision_);
    return x;
  }

  Expansion of_call(const Expr& call) const {
    static const std::pair<const Function*, SeriesFunction> functions[] = {
        {&fn::ln, arb_poly_log_series},      {&fn::sin, arb_poly_sin_series},
        {&fn::cos, arb_poly_cos_series},     {&fn::tan, arb_poly_tan_series},
        {&fn::arctan, arb_poly_atan_series}, {&fn::arcsin, arb_poly_asin_series},
        {&fn::sinh, arb_poly_sinh_series},   {&fn::cosh, arb_poly_cosh_series}};
    for (const auto& [function, series] : functions)
      if (call.is(*function))
        return mapped(series, (*this)(call.operand(0)));
    if (call.function().definition == nullptr)
      throw NotExpandable();
    return (*this)(call.function().definition(application(call)));
  }

  Expr k_;
  slong root_;
  slong length_;
  slong precision_;
  Expansion u_;
};

/// The sum of `ln(k)^order/k^s` from the even index `first` on, with signs if `alternating`.
RealBall power_tail(const Rational& s, slong order, const Rational& first, bool alternating,
                    slong precision) {
  RealBall result;
  if (s <= (alternating ? 0 : 1)) {
    arb_indeterminate(result);
    return result;
  }
  spend(precision * (1 + precision / 256));
  BallSeries argument;
  arb_poly_set_coeff_arb(argument, 0, to_ball(s, precision));
  arb_poly_set_coeff_si(argument, 1, 1);
  BallSeries series;
  const int without_pole = s == 1 ? 1 : 0;
  arb_poly_zeta_series(series, argument, to_ball(alternating ? first / 2 : first, precision), without_pole,
                       order + 1, precision);
  if (alternating) {
    BallSeries other;
    arb_poly_zeta_series(other, argument, to_ball((first + 1) / 2, precision), without_pole, order + 1,
                         precision);
    arb_poly_sub(series, series, other, precision);
    arb_log(result, to_ball(Rational(1, 2), precision), precision);
    arb_poly_scalar_mul(other, argument, result, precision);
    arb_poly_exp_series(other, other, order + 1, precision);
    arb_poly_mullow(series, series, other, order + 1, precision);
  }
  arb_poly_get_coeff_arb(result, series, order);
  for (slong factor = 1; factor <= order; ++factor)
    arb_mul_si(result, result, -factor, precision);
  return result;
}

RealBall expanded_tail(const Expansion& x, slong root, slong order, const Rational& first, bool alternating,
                       slong precision) {
  RealBall total;
  RealBall coefficient;
  const slong last = x.length - 1;
  for (slong index = 0; index < last; ++index) {
    arb_poly_get_coeff_arb(coefficient, x.at_zero, index);
    if (arb_is_zero(coefficient) == 0)
      arb_addmul(total, coefficient,
                 power_tail(Rational(x.valuation + index, root), order, first, alternating, precision),
                 precision);
  }
  arb_poly_get_coeff_arb(coefficient, x.anywhere, last);
  arb_mul(coefficient, coefficient,
          power_tail(Rational(x.valuation + last, root), order, first, false, precision), precision);
  arb_add_error(total, coefficient);
  return total;
}

} // namespace

Box join_terms(const Function& repetition, const Expr& term, const Expr& k, const Rational& first,
               const Rational& end) {
  const slong precision = Precision::bits() + 32;
  const bool adds = &repetition == &fn::summation;
  BallFormula formula(term, {k});
  Ball total;
  acb_set_si(total, adds ? 0 : 1);
  for (Rational index = first; index < end; index += 1) {
    Ball at;
    acb_set_arb(at, to_ball(index, precision));
    Ball value = formula({at}, precision);
    // Exact substitution knows what balls cannot, such as that 0^0 is 1 in a term.
    if (acb_is_finite(value) == 0)
      value = BallFormula(substitute(term, k, index), {})({}, precision);
    (adds ? acb_add : acb_mul)(total, total, value, precision);
  }
  return to_box(total);
}

Interval series_tail(const Expr& term, const Expr& k, const Rational& first, bool alternating) {
  constexpr slong finest_root = 12;
  if (term.is_zero())
    return 0;
  Rational denominators = 1;
  for_each_node(term, [&](const Expr& node) {
    if (node.is_power() && node.exponent().is_number() && depends_on(node, k))
      denominators = lcm(denominators, node.exponent().number().denominator());
  });
  if (denominators > finest_root)
    return Interval::unknown();
  const slong root = *denominators.to_int();
  const slong precision = Precision::bits() + 32;
  const slong length = root * (8 + precision / std::max<slong>(1, static_cast<slong>(first.bits()) - 4));
  try {
    const Expander expand_tail(k, root, first, length, precision);
    const Expr logarithm = fresh_symbol("ln");
    const auto orders = coefficients_in(
        transform(
            term,
            [&](const Expr& node) {
              const Rational degree(node.is(fn::ln) ? -expand_tail(node.operand(0)).valuation : 0, root);
              return degree.is_zero()
                         ? node
                         : degree * logarithm +
                               (node.operand(0) == k ? 0 : hold(fn::ln, {node.operand(0) * pow(k, -degree)}));
            }),
        logarithm);
    if (!orders)
      return Interval::unknown();
    RealBall total;
    for (slong order = 0; order < std::ssize(*orders); ++order)
      if (!(*orders)[order].is_zero())
        arb_add(total, total,
                expanded_tail(expand_tail((*orders)[order]), root, order, first, alternating, precision),
                precision);
    return to_interval(total);
  } catch (const NotExpandable&) {
    return Interval::unknown();
  }
}

} // namespace flx::verify
