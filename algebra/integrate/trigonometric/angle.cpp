#include "algebra/integrate/trigonometric/angle.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

constexpr Ratio ratios[] = {{&fn::sin, false, 1, 0},  {&fn::cos, false, 0, 1},  {&fn::tan, false, 1, -1},
                            {&fn::cot, false, -1, 1}, {&fn::sec, false, 0, -1}, {&fn::csc, false, -1, 0},
                            {&fn::sinh, true, 1, 0},  {&fn::cosh, true, 0, 1},  {&fn::tanh, true, 1, -1},
                            {&fn::coth, true, -1, 1}, {&fn::sech, true, 0, -1}, {&fn::csch, true, -1, 0}};

Expr ratio_of(const Angle& angle, int sine_power, int cosine_power) {
  for (const Ratio& ratio : ratios)
    if (ratio.hyperbolic == angle.hyperbolic && ratio.sine_power == sine_power &&
        ratio.cosine_power == cosine_power)
      return (*ratio.function)(angle.value);
  return 1;
}

/// The part that changes with `x`.
Expr moving_part(const Expr& argument, const Expr& x) {
  return split_terms(multiply_out(argument), x).second;
}

Expr multiple_between(const Expr& moving, const Expr& unit) {
  const Expr ratio = moving.terms().front() / unit.terms().front();
  return ratio.is_number() && multiply_out(moving - ratio * unit).is_zero() ? ratio : moving / unit;
}

Expr join_factors(const Expr& formula) {
  struct Powers {
    Angle angle;
    Rational sine;
    Rational cosine;
  };
  std::vector<Powers> all;
  std::vector<Expr> factors;
  for (const Expr& factor : formula.factors()) {
    const Ratio* ratio = factor.exponent().is_integer() ? as_ratio(factor.base()) : nullptr;
    if (ratio == nullptr) {
      factors.push_back(factor);
      continue;
    }
    const Angle angle{factor.base().operand(0), ratio->hyperbolic};
    auto known = std::find_if(all.begin(), all.end(), [&](const Powers& powers) {
      return powers.angle.value == angle.value && powers.angle.hyperbolic == angle.hyperbolic;
    });
    if (known == all.end())
      known = all.insert(known, {angle, 0, 0});
    known->sine += factor.exponent().number() * ratio->sine_power;
    known->cosine += factor.exponent().number() * ratio->cosine_power;
  }
  for (const auto& [angle, sine, cosine] : all) {
    const Rational shared = sine.sign() * cosine.sign() < 0 ? std::min(sine.abs(), cosine.abs()) : 0;
    factors.push_back(pow(ratio_of(angle, sine.sign(), cosine.sign()), shared));
    factors.push_back(pow(ratio_of(angle, sine.sign(), 0), sine.abs() - shared));
    factors.push_back(pow(ratio_of(angle, 0, cosine.sign()), cosine.abs() - shared));
  }
  return all.empty() ? formula : product(factors);
}

} // namespace

const Ratio* as_ratio(const Expr& node) {
  for (const Ratio& ratio : ratios)
    if (node.is(*ratio.function))
      return &ratio;
  return nullptr;
}

Expr Angle::sine() const { return ratio_of(*this, 1, 0); }
Expr Angle::cosine() const { return ratio_of(*this, 0, 1); }
Expr Angle::tangent() const { return ratio_of(*this, 1, -1); }
Angle Angle::half() const { return {value / 2, hyperbolic}; }

Expr Angle::expand(const Expr& call, const Expr& x, const Expr& s, const Expr& c) const {
  const Expr& argument = call.operand(0);
  const Rational multiple = multiple_between(moving_part(argument, x), moving_part(value, x)).number();
  const Angle offset{multiply_out(argument - multiple * value), hyperbolic};
  Expr whole_sine = offset.sine();
  Expr whole_cosine = offset.cosine();
  for (Rational count = 0; count < multiple.abs(); count += 1) {
    spend(16);
    const Expr step = s * multiple.sign();
    const Expr next = multiply_out(whole_sine * c + whole_cosine * step);
    whole_cosine = multiply_out(whole_cosine * c - sign() * whole_sine * step);
    whole_sine = next;
  }
  return pow(whole_sine, as_ratio(call)->sine_power) * pow(whole_cosine, as_ratio(call)->cosine_power);
}

std::optional<Angle> common_angle(Operands calls, const Expr& x) {
  constexpr int highest_multiple = 48;
  if (calls.empty())
    return std::nullopt;
  const Expr unit = moving_part(calls.front().operand(0), x);
  const bool hyperbolic = as_ratio(calls.front())->hyperbolic;
  std::vector<Rational> multiples;
  Rational step = 1;
  for (const Expr& call : calls) {
    const Expr multiple = multiple_between(moving_part(call.operand(0), x), unit);
    if (!multiple.is_number() || multiple.is_zero() || as_ratio(call)->hyperbolic != hyperbolic)
      return std::nullopt;
    multiples.push_back(multiple.number().abs());
    step = gcd(step, multiple.number());
  }
  if (*std::max_element(multiples.begin(), multiples.end()) > step * highest_multiple)
    return std::nullopt;
  // A function with poles keeps its argument, so that denominators stay simple.
  const auto rank = [&](std::size_t index) {
    const Ratio& ratio = *as_ratio(calls[index]);
    return std::pair(ratio.sine_power >= 0 && ratio.cosine_power >= 0, multiples[index]);
  };
  std::size_t chosen = 0;
  for (std::size_t index = 1; index < calls.size(); ++index)
    chosen = rank(index) < rank(chosen) ? index : chosen;
  return Angle{calls[chosen].operand(0) * (step / multiples[chosen]), hyperbolic};
}

Expr join_ratios(const Expr& formula) {
  return transform(formula, [](const Expr& node) {
    return node.is_product() || node.is_power() ? join_factors(node) : node;
  });
}

} // namespace flx::integration
