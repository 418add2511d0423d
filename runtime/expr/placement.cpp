#include "runtime/expr/placement.hpp"

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/oracle.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx {
namespace {

using Placements = std::optional<std::vector<Placement>>;

Placements zeros_of_any(Operands quantities, const Expr& preferred) {
  std::vector<Placement> all;
  for (const Expr& quantity : quantities) {
    const Placements some = simple_zeros(quantity, preferred);
    if (!some)
      return std::nullopt;
    all.insert(all.end(), some->begin(), some->end());
  }
  return all;
}

Placements zeros_of_all(Operands quantities, const Expr& preferred) {
  std::vector<Placement> common(1);
  for (const Expr& quantity : quantities) {
    std::vector<Placement> narrower;
    for (const Placement& earlier : common) {
      const Placements further = simple_zeros(earlier.on(quantity), preferred);
      if (!further)
        return std::nullopt;
      for (const Placement& added : *further) {
        Placement& both = narrower.emplace_back(added);
        for (std::size_t index = 0; index < earlier.symbols.size(); ++index) {
          both.symbols.push_back(earlier.symbols[index]);
          both.values.push_back(added.on(earlier.values[index]));
        }
      }
    }
    common = std::move(narrower);
  }
  return common;
}

Placements zeros_of_linear(const Expr& quantity, const Expr& x) {
  const auto linear = as_linear(quantity, x);
  if (!linear || !is_nonzero(linear->slope))
    return std::nullopt;
  return std::vector{Placement{{x}, {-linear->offset / linear->slope}}};
}

Placements zeros_of_quadratic(const Expr& quantity, const Expr& x) {
  const bool is_polynomial = !any_node(quantity, [&](const Expr& node) {
    return (node.is_call() || (node.is_power() && node.exponent() != 2)) && depends_on(node, x);
  });
  const auto slope = is_polynomial ? as_linear(multiply_out(diff(quantity, x)), x) : std::nullopt;
  if (!slope || !is_nonzero(slope->slope) || !is_real(x))
    return std::nullopt;
  const Expr vertex = -slope->offset / slope->slope;
  const Expr square = -2 * substitute(quantity, x, vertex) / slope->slope;
  if (is_negative(square))
    return std::vector<Placement>();
  if (!is_nonnegative(square))
    return std::nullopt;
  return std::vector{Placement{{x}, {vertex - sqrt(square)}}, Placement{{x}, {vertex + sqrt(square)}}};
}

/// Of `a*|u| + b` and `a*sqrt(u) + b`.
Placements zeros_of_magnitude(const Expr& quantity, const Expr& x) {
  const auto [offset, varying] = split_terms(quantity, x);
  const auto [scale, magnitude] = split_factors(varying, x);
  if (!is_nonzero(scale))
    return std::nullopt;
  const Expr level = -offset / scale;
  if (!is_nonnegative(level))
    return std::nullopt;
  if (magnitude.is(fn::abs) && is_real(magnitude.operand(0)))
    return zeros_of_any({magnitude.operand(0) + level, magnitude.operand(0) - level}, x);
  return magnitude.exponent() == rational(1, 2) ? simple_zeros(magnitude.base() - level * level, x)
                                                : std::nullopt;
}

} // namespace

Expr Placement::on(const Expr& formula) const { return substitute(formula, symbols, values); }

Expr Placement::condition() const {
  std::vector<Expr> equations;
  equations.reserve(symbols.size());
  for (std::size_t index = 0; index < symbols.size(); ++index)
    equations.push_back(fn::equal(symbols[index], values[index]));
  std::sort(equations.begin(), equations.end(), [](const Expr& a, const Expr& b) {
    return a.is_call() && b.is_call() ? compare_terms(a.operand(0), b.operand(0)) < 0 : b.is_call();
  });
  return all_of(equations);
}

std::optional<std::vector<Placement>> simple_zeros(const Expr& quantity, const Expr& preferred) {
  if (quantity.is_zero() || is_nonzero(quantity))
    return std::vector<Placement>(quantity.is_zero() ? 1 : 0);
  if (quantity.is_product())
    return zeros_of_any(quantity.operands(), preferred);
  if (vanishes_with_operand(quantity))
    return simple_zeros(quantity.operand(0), preferred);
  const Operands terms = quantity.terms();
  if (quantity.is_sum() && (std::all_of(terms.begin(), terms.end(), is_nonnegative) ||
                            std::all_of(terms.begin(), terms.end(), is_nonpositive)))
    return zeros_of_all(terms, preferred);
  if (depends_on(quantity, preferred))
    for (const auto method : {zeros_of_linear, zeros_of_quadratic, zeros_of_magnitude})
      if (Placements found = method(quantity, preferred))
        return found;
  for (const Expr& other : free_symbols(quantity))
    if (Placements found = zeros_of_linear(quantity, other))
      return found;
  return std::nullopt;
}

} // namespace flx
