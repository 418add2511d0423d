// Three arguments, in order of cost: interval arithmetic over the whole tail; one term outweighs the others,
// whose ratios to it shrink; the derivative keeps its sign (Rolle).

#include "algebra/solve/eventual_sign.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/verify/numeric.hpp"
#include "algebra/verify/range.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::solving {
namespace {

using Proof = std::optional<EventualSign>;
constexpr int deepest = 6;

class SignProver {
public:
  SignProver(const Expr& t, const Rational& start) : t_(t), start_(start) {}

  Proof prove(const Expr& formula, int depth) {
    if (auto proof = first_threshold(start_, [&](const Rational& from) { return tail(formula, from).sign; }))
      return proof;
    if (depth == deepest || !depends_on(formula, t_))
      return std::nullopt;
    if (const Expr split = formula.is_sum() ? with_leading_logarithms(formula) : formula; split != formula)
      if (auto proof = prove(split, deepest))
        return proof;
    if (formula.is_product())
      return of_product(formula.operands(), depth);
    if (formula.is_power())
      return of_power(formula, depth);
    if (formula.is(fn::ln))
      return prove(formula.operand(0) - 1, depth);
    for (const Function* odd : {&fn::arctan, &fn::arcsin, &fn::sinh, &fn::tanh, &fn::arcsinh, &fn::erf})
      if (formula.is(*odd))
        return prove(formula.operand(0), depth);
    if (const Quotient parts = as_quotient(formula); formula.is_sum() && depends_on(parts.denominator, t_))
      return of_product({multiply_out(parts.numerator), parts.denominator}, depth + 1);
    if (auto proof = formula.is_sum() ? by_dominance(formula, depth) : std::nullopt)
      return proof;
    const Expr expanded = multiply_out(formula);
    if (auto proof = expanded.is_sum() && expanded != formula ? by_dominance(expanded, depth) : std::nullopt)
      return proof;
    return by_monotonicity(formula, depth);
  }

  /// From where the magnitude of a formula falls.
  Proof shrinks(const Expr& formula, int depth) {
    const Proof sign = is_smooth(formula) ? prove(formula, depth) : std::nullopt;
    if (!sign)
      return std::nullopt;
    std::vector<Expr> rates;
    for (const Expr& factor : formula.factors())
      rates.push_back(spread_coefficient(diff(factor, t_) / factor));
    const Proof rate = prove(sum(rates), depth + 1);
    return rate && rate->sign < 0 ? Proof({sign->sign, std::max(sign->from, rate->from)}) : std::nullopt;
  }

private:
  verify::RealRange tail(const Expr& formula, const Rational& from) const {
    return verify::range_over(formula, t_, {from, {}}, 96 + 2 * static_cast<long>(from.bits()));
  }

  verify::RealRange at(const Expr& formula, const Rational& point) const {
    return verify::range_over(formula, t_, {point, point}, 96 + 4 * static_cast<long>(point.bits()));
  }

  static Proof first_threshold(const Rational& least, FunctionRef<int(const Rational&)> sign_from) {
    for (const int exponent : {0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 40, 80})
      if (const Rational from = least * Rational(2).pow(exponent); const int sign = sign_from(from))
        return EventualSign{sign, from};
    return std::nullopt;
  }

  /// Takes `ln(t)` out of logarithms and digammas of polynomials, so that it can cancel. For positive `u`,
  /// `ln(u) - digamma(u)` lies between 0 and `1/u`.
  Expr with_leading_logarithms(const Expr& formula) const {
    return transform(formula, [&](const Expr& node) {
      const auto terms =
          node.is(fn::ln) || node.is(fn::digamma) ? coefficients_in(node.operand(0), t_) : std::nullopt;
      if (!terms || terms->size() < 2 || tail(node.operand(0), start_).sign <= 0)
        return node;
      const Expr& u = node.operand(0);
      const std::int64_t degree = std::ssize(*terms) - 1;
      const Expr share =
          node.is(fn::ln) ? 0 : fresh_symbol("share", {.lower = Bound{0, true}, .upper = Bound{1, true}});
      return degree * fn::ln(t_) + fn::ln(multiply_out(u / pow(t_, degree))) - share / u;
    });
  }

  Proof of_product(Operands factors, int depth) {
    EventualSign whole{1, start_};
    for (const Expr& factor : factors) {
      const Proof part = prove(factor, depth);
      if (!part)
        return std::nullopt;
      whole = {whole.sign * part->sign, std::max(whole.from, part->from)};
    }
    return whole;
  }

  Proof of_power(const Expr& power, int depth) {
    Proof base = prove(power.base(), depth);
    if (!base || (base->sign < 0 && !power.exponent().is_integer()))
      return std::nullopt;
    if (power.exponent().is_integer() && power.exponent().number().is_even())
      base->sign = 1;
    return base;
  }

  bool is_smooth(const Expr& formula) const {
    return nodes_with(formula, t_, is_piecewise).empty() && !has_parameters(formula, t_);
  }

  Proof by_dominance(const Expr& formula, int depth) {
    const Rational far = start_ * Rational(2).pow(40);
    Expr largest = formula.operand(0);
    for (const Expr& term : formula.operands().drop(1))
      if (at(fn::abs(term / largest) - 1, far).sign > 0)
        largest = term;
    Proof leader = prove(largest, depth);
    if (!leader)
      return std::nullopt;
    // Each ratio is a bounded part times a part that is bounded by its value at the threshold.
    std::vector<std::pair<Expr, Expr>> ratios;
    const auto is_bounded = [&](const Expr& part) { return tail(part, far).lower && tail(part, far).upper; };
    for (const Expr& term : formula.operands()) {
      const Expr ratio = term / largest;
      std::vector<Expr> waves;
      for (const Expr& factor : ratio.factors())
        if (is_bounded(ratio) || (is_bounded(factor) && !prove(factor, deepest) &&
                                  (factor.base().is_call() || !depends_on(factor, t_))))
          waves.push_back(factor);
      const Expr rest = ratios.emplace_back(product(waves), ratio / product(waves)).second;
      const Proof falling = rest.is_one() ? leader : shrinks(rest, depth);
      if (!falling)
        return std::nullopt;
      leader->from = std::max(leader->from, falling->from);
    }
    return first_threshold(leader->from, [&](const Rational& from) {
      std::vector<Expr> terms;
      for (const auto& [bounded, falling] : ratios) {
        const verify::RealRange value = at(falling, from);
        if (!value.lower || !value.upper)
          return 0;
        const Range between{.lower = Bound{std::min<Rational>(*value.lower, 0), true},
                            .upper = Bound{std::max<Rational>(*value.upper, 0), true}};
        terms.push_back(bounded * (falling.is_one() ? falling : fresh_symbol("ratio", between)));
      }
      return tail(sum(terms), from).sign * leader->sign;
    });
  }

  Proof by_monotonicity(const Expr& formula, int depth) {
    const Proof slope =
        is_smooth(formula) && (formula.is_sum() || tail(formula.operand(0), start_ * 1024).upper)
            ? prove(diff(formula, t_), depth + 1)
            : std::nullopt;
    if (!slope)
      return std::nullopt;
    const auto reaches = [&](int sign) {
      return first_threshold(slope->from,
                             [&](const Rational& from) { return at(formula, from).sign == sign ? sign : 0; });
    };
    if (auto proof = reaches(slope->sign))
      return proof;
    const auto end = one_sided_limit(formula, t_, infinity(), -1);
    const auto sign = end ? verify::compare(*end, 0) : std::nullopt;
    return sign && *sign != slope->sign ? reaches(-slope->sign) : std::nullopt;
  }

  Expr t_;
  Rational start_;
};

/// Each step function as its argument and an unknown fraction, and each factorial as gamma.
Expr without_steps(const Expr& formula) {
  return transform(formula, [](const Expr& node) {
    if (node.is(fn::factorial))
      return hold(fn::gamma, {node.operand(0) + 1});
    if (!node.is(fn::floor) && !node.is(fn::ceil))
      return node;
    const Expr fraction = fresh_symbol("fraction", {.lower = Bound{0, true}, .upper = Bound{1, true}});
    return node.operand(0) + (node.is(fn::floor) ? -fraction : fraction);
  });
}

Proof attempt(FunctionRef<Proof()> prove) {
  constexpr std::uint64_t steps = 1'000'000;
  try {
    return within_budget(steps, prove);
  } catch (const MathError&) {
    return std::nullopt;
  }
}

} // namespace

std::optional<EventualSign> eventual_sign(const Expr& formula, const Expr& t, const Rational& start) {
  return attempt([&] { return SignProver(t, start).prove(without_steps(formula), 0); });
}

std::optional<EventualSign> shrinks_from(const Expr& formula, const Expr& t, const Rational& start) {
  return attempt([&] { return SignProver(t, start).shrinks(without_steps(formula), 0); });
}

} // namespace flx::solving
