#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/answer/cost.hpp"
#include "algebra/integrate/answer/sample.hpp"
#include "algebra/integrate/elementary/elementary.hpp"
#include "algebra/integrate/radical/radical_sum.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/integrate/trigonometric/angle.hpp"
#include "algebra/integrate/trigonometric/identities.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/radicals.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

/// The greatest formula of which all are whole multiples; negative if they all are.
std::optional<Expr> common_unit(Operands multiples) {
  Rational step = 1;
  bool all_negative = true;
  for (const Expr& multiple : multiples) {
    const Expr ratio = shortest(multiple / multiples.front());
    if (!ratio.is_number())
      return std::nullopt;
    step = gcd(step, ratio.number());
    all_negative &= looks_negative(multiple);
  }
  const Expr unit = multiples.front() * step;
  return looks_negative(unit) == all_negative ? unit : -unit;
}

/// Replaces the greatest parts for which `image` gives something.
Expr replace_parts(const Expr& formula, const Expr& x, FunctionRef<std::optional<Expr>(const Expr&)> image) {
  if (!depends_on(formula, x))
    return formula;
  if (auto replaced = image(formula))
    return *replaced;
  return map_operands(formula, [&](const Expr& operand) { return replace_parts(operand, x, image); });
}

/// In the logarithms of primes, so that `4^x` is seen to be the square of `2^x`.
Expr logarithm_of(const Expr& base) {
  if (!base.is_number() || !is_positive(base))
    return fn::ln(base);
  Expr total = 0;
  for (const PrimePower& prime : split_into_powers(base.number().with_decimal(false)))
    total += prime.exponent * fn::ln(prime.base);
  return total;
}

/// The logarithm of a power of a constant, or the argument of a hyperbolic function, if that is linear.
std::optional<Expr> linear_exponent(const Expr& node, const Expr& x) {
  const Ratio* ratio = as_ratio(node);
  const bool is_exponential = node.is_power() && !depends_on(node.base(), x);
  if (!is_exponential && (ratio == nullptr || !ratio->hyperbolic))
    return std::nullopt;
  const Expr exponent = is_exponential ? node.exponent() * logarithm_of(node.base()) : node.operand(0);
  return as_linear(multiply_out(exponent), x) ? std::optional(exponent) : std::nullopt;
}

/// Whole powers of the part count too: `euler^(2*g)` is the square of `euler^g`.
Expr with_part_named(const Expr& formula, const Expr& part, const Expr& name, const Expr& x) {
  return replace_parts(formula, x, [&](const Expr& node) -> std::optional<Expr> {
    if (node == part)
      return name;
    if (!node.is_power() || !part.is_power() || node.base() != part.base())
      return std::nullopt;
    const Expr multiple = node.exponent() / part.exponent();
    return multiple.is_integer() ? std::optional(pow(name, multiple)) : std::nullopt;
  });
}

} // namespace

std::optional<Expr> by_linear_substitution(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  std::vector<Linear> lines;
  const Expr rest = replace_parts(integrand, x, [&](const Expr& node) -> std::optional<Expr> {
    const auto line = node.is_sum() || node == x ? as_linear(node, x) : std::nullopt;
    if (!line)
      return std::nullopt;
    lines.push_back(*line);
    return fresh_symbol("l");
  });
  if (lines.empty() || lines.front().offset.is_zero() || depends_on(rest, x))
    return std::nullopt;
  const auto shorter = [](const Linear& a, const Linear& b) { return length(a.offset) < length(b.offset); };
  const Linear chosen = *std::min_element(lines.begin(), lines.end(), shorter);
  for (const Linear& line : lines)
    if (!to_fraction(line.offset * chosen.slope - line.slope * chosen.offset).is_zero())
      return std::nullopt;
  const Expr u = fresh_symbol("u");
  const Expr image = replace_parts(integrand, x, [&](const Expr& node) -> std::optional<Expr> {
    const auto line = node.is_sum() ? as_linear(node, x) : std::nullopt;
    return line ? std::optional(shortest(line->slope / chosen.slope) * u) : std::nullopt;
  });
  return pipeline.integrate_substituted(image / chosen.slope, u, chosen.slope * x + chosen.offset);
}

std::optional<Expr> by_high_power(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  constexpr int high_exponent = 16;
  const Operands factors = integrand.factors();
  const Expr& highest = *std::max_element(factors.begin(), factors.end(), [](const Expr& a, const Expr& b) {
    return a.exponent().coefficient().abs() < b.exponent().coefficient().abs();
  });
  const auto line = highest.base().is_sum() ? as_linear(highest.base(), x) : std::nullopt;
  if (!line || !highest.exponent().is_number() || highest.exponent().number().abs() < high_exponent ||
      !is_polynomial_in(integrand / highest, x))
    return std::nullopt;
  const Expr u = fresh_symbol("u");
  const Expr polynomial = substitute(integrand / highest, x, (u - line->offset) / line->slope) / line->slope;
  std::vector<Expr> terms;
  for (const Expr& coefficient : coefficients_in(polynomial, u).value_or(std::vector<Expr>()))
    terms.push_back(shortest(coefficient) *
                    pow(u, highest.exponent() + static_cast<std::int64_t>(terms.size())));
  return pipeline.integrate_substituted(sum(terms), u, highest.base());
}

std::optional<Expr> by_power_substitution(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  const auto is_power_of_x = [&](const Expr& node) {
    return node.base() == x && !depends_on(node.exponent(), x);
  };
  Expr outer = 1;
  for (const Expr& factor : integrand.factors())
    outer += is_power_of_x(factor) ? factor.exponent() : 0;
  const Expr inner = integrand * pow(x, 1 - outer);
  std::vector<Expr> exponents;
  replace_parts(inner, x, [&](const Expr& node) -> std::optional<Expr> {
    if (!is_power_of_x(node))
      return std::nullopt;
    exponents.push_back(node.exponent());
    return node;
  });
  auto step = exponents.empty() ? std::nullopt : common_unit(exponents);
  if (step && !outer.is_zero() && (step->is_number() || shortest(outer / *step).is_number()))
    step = common_unit({*step, outer});
  // A negative power helps only inside a call.
  if (step && *step == -1 && parts_in(inner, x, [&](const Expr& node) {
                               return as_ratio(node) != nullptr || node.is_exp();
                             }).empty())
    return std::nullopt;
  if (!step || step->is_one())
    return std::nullopt;
  const bool keeps_sign = step->is_integer() && step->number().is_odd();
  const Expr u = fresh_symbol("u", keeps_sign ? Range() : Range::positive());
  const auto power_of_u = [&](const Expr& exponent) {
    return pow(u, to_fraction(exponent / *step).factored());
  };
  const Expr image = replace_parts(inner, x, [&](const Expr& node) {
    return is_power_of_x(node) ? std::optional(power_of_u(node.exponent())) : std::nullopt;
  });
  if (depends_on(image, x))
    return std::nullopt;
  const auto result =
      pipeline.integrate_substituted(image * power_of_u(outer) / (u * *step), u, pow(x, *step));
  if (!result || step->is_number())
    return result;
  // The integrand is real for positive `x` only.
  return transform(*result, [&](const Expr& node) {
    return node.is_power() && node.base() == pow(x, *step) ? pow(x, multiply_out(*step * node.exponent()))
                                                           : node;
  });
}

std::optional<Expr> by_inner_power_substitution(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  Rational step = 0;
  for (const Expr& kernel : kernels_of(integrand, x))
    if (kernel != x)
      replace_parts(kernel, x, [&](const Expr& node) -> std::optional<Expr> {
        if (node.base() != x)
          return std::nullopt;
        step = gcd(step, node.exponent().is_integer() ? node.exponent().number() : 1);
        return node;
      });
  if (step < 2 || as_radical_sum(integrand, x))
    return std::nullopt;
  const Expr u = fresh_symbol("u");
  const Expr root = branch(u, step, x);
  const Expr image = substitute(integrand, x, root) * root / (step * u);
  return pipeline.integrate_substituted(reduce_branches(image), u, pow(x, step));
}

std::optional<Expr> by_exponential_substitution(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  const std::vector<Expr> parts = parts_in(
      integrand, x, [&](const Expr& node) { return depends_on(node, x) && linear_exponent(node, x); });
  std::vector<Expr> rates;
  rates.reserve(parts.size());
  for (const Expr& part : parts)
    rates.push_back(diff(*linear_exponent(part, x), x));
  const auto rate = parts.empty() ? std::nullopt : common_unit(rates);
  if (!rate)
    return std::nullopt;
  const Expr& first = parts.front();
  const Expr base = first.is_power() ? first.base() : euler();
  const Expr exponent = multiply_out((first.is_power() ? first.exponent() : first.operand(0)) *
                                     shortest(*rate / rates.front()));
  const Expr u = fresh_symbol("u", Range::positive());
  std::vector<Expr> images;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    const Expr multiple = to_fraction(rates[index] / *rate).formula();
    const Expr offset =
        to_fraction(*linear_exponent(parts[index], x) - multiple * exponent * logarithm_of(base)).formula();
    const Expr power = exp(offset) * pow(u, multiple);
    const Ratio* ratio = as_ratio(parts[index]);
    images.push_back(ratio == nullptr ? power
                                      : pow((power - 1 / power) / 2, ratio->sine_power) *
                                            pow((power + 1 / power) / 2, ratio->cosine_power));
  }
  const Expr image = substitute(integrand, parts, images);
  if (depends_on(image, x))
    return std::nullopt;
  const Expr meaning = pow(base, exponent);
  const auto result = pipeline.integrate_substituted(image / (u * *rate), u, meaning);
  if (!result)
    return std::nullopt;
  return transform(*result, [&](const Expr& node) {
    if (node.is_power() && node.base() == meaning)
      return pow(base, exponent * node.exponent());
    return node == formal_ln(meaning) ? *rate * x : node;
  });
}

std::optional<Expr> by_derivative_of_part(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  constexpr std::size_t most_parts = 40;
  std::vector<Expr> parts = parts_in(integrand, x, [&](const Expr& node) {
    return node != integrand && !node.is(branch) && !as_linear(node, x);
  });
  if (parts.size() > most_parts)
    return std::nullopt;
  std::reverse(parts.begin(), parts.end());
  for (const Expr& part : parts) {
    const Expr slope = diff(part, x);
    if (slope.is_zero())
      continue;
    const Expr u = fresh_symbol("u", is_positive(part) ? Range::positive() : Range());
    const auto [outer, rest] = split_factors(with_part_named(integrand, part, u, x), x);
    if (depends_on(rest, u))
      continue;
    // What is left may be a multiple of the derivative, or that over the part.
    for (const int power : {0, -1}) {
      const Expr ratio = rest / (slope * pow(part, power));
      if ((power != 0 && !part.is_power()) || !seems_locally_constant(ratio, x))
        continue;
      if (const auto result = pipeline.integrate_substituted(outer * pow(u, power), u, part))
        return shortest_by_identities(ratio, x) * *result;
    }
  }
  return std::nullopt;
}

} // namespace flx::integration
