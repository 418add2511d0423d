#include "algebra/solve/formulas.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/limit/limit.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/radicals.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/formula.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::solving {

std::optional<Expr> if_defined(FunctionRef<Expr()> work) {
  try {
    return work();
  } catch (const MathError&) {
    return std::nullopt;
  }
}

std::optional<Expr> value_at(const Expr& formula, const Expr& x, const Expr& point) {
  return if_defined([&] { return substitute(formula, x, point); });
}

std::vector<Expr> exceptions_of(FunctionRef<void()> work) {
  std::optional<Assumptions> own;
  if (Assumptions::are_collected())
    own.emplace();
  work();
  return own ? own->exceptions() : std::vector<Expr>();
}

std::vector<Expr> nodes_with(const Expr& formula, const Expr& x, FunctionRef<bool(const Expr&)> test) {
  std::vector<Expr> nodes;
  for_each_node(formula, [&](const Expr& node) {
    if (test(node) && depends_on(node, x))
      nodes.push_back(node);
  });
  return nodes;
}

bool has_parameters(const Expr& formula, const Expr& x) {
  return free_symbols(formula).size() > (depends_on(formula, x) ? 1U : 0U);
}

Expr shortest(Operands forms) {
  const auto length = [](const Expr& form) -> std::uint64_t {
    constexpr std::uint64_t printable = 2000;
    return tree_size(form) > printable ? 100 * tree_size(form) : to_string(form).size();
  };
  return *std::min_element(forms.begin(), forms.end(),
                           [&](const Expr& a, const Expr& b) { return length(a) < length(b); });
}

std::optional<Multiples> as_multiples(Operands formulas) {
  const auto* first =
      std::find_if(formulas.begin(), formulas.end(), [](const Expr& f) { return !f.is_zero(); });
  if (first == formulas.end())
    return std::nullopt;
  std::vector<Rational> ratios;
  Rational step;
  for (const Expr& formula : formulas) {
    const Expr ratio = cancel(formula / *first);
    if (!ratio.is_number())
      return std::nullopt;
    step = gcd(step, ratios.emplace_back(ratio.number()));
  }
  step = (looks_negative(*first) ? -step : step).with_decimal(false);
  Multiples multiples{spread_coefficient(*first * step)};
  for (const Rational& ratio : ratios) {
    const auto count = (ratio / step).to_int();
    if (!count)
      return std::nullopt;
    multiples.counts.push_back(*count);
  }
  return multiples;
}

Expr split_logarithm(const Expr& argument) {
  std::vector<Expr> terms;
  std::vector<Expr> rest;
  for (const Expr& factor : argument.factors()) {
    // Among the reals, only a number that is not negative has a principal root.
    const bool is_root = factor.exponent().is_number() && !factor.exponent().is_integer();
    if (factor.is_number() && !factor.is_zero()) {
      for (const PrimePower& power : split_into_powers(factor.number().abs()))
        terms.push_back(power.exponent.with_decimal(false) * fn::ln(power.base.with_decimal(false)));
      rest.emplace_back(factor.number().sign());
    } else if (factor.is_power() && (is_root || is_positive(factor.base()))) {
      terms.push_back(factor.exponent() * split_logarithm(factor.base()));
    } else if (is_positive(factor)) {
      terms.push_back(fn::ln(factor));
    } else {
      rest.push_back(factor);
    }
  }
  return sum(terms) + fn::ln(product(rest));
}

std::optional<Expr> one_sided_limit(const Expr& formula, const Expr& x, const Expr& point, int side) {
  constexpr std::uint64_t steps = 2'000'000;
  try {
    const auto value =
        within_budget(steps, [&] { return limit(formula, x, point, side < 0 ? Side::Left : Side::Right); });
    return value && value->is(fn::choose) ? std::nullopt : value;
  } catch (const MathError&) {
    return std::nullopt;
  }
}

bool has_zero_digits(const Expr& constant) {
  long bits = 2048;
  for_each_node(constant, [&](const Expr& node) {
    if (node.is_number())
      bits += 8 * static_cast<long>(node.number().bits());
  });
  const Precision precision(bits);
  const Box value = verify::evaluate(constant);
  return value.is_finite() && value.contains_zero() &&
         (Rational(2).pow(-bits / 4) - abs(value)).is_positive();
}

} // namespace flx::solving
