#include "algebra/integrate/support/structure.hpp"

#include "algebra/poly/convert.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

bool is_arithmetic(const Expr& node) {
  return node.is_sum() || node.is_product() || (node.is_power() && node.exponent().is_integer());
}

void add_term(ExprMap& terms, const Expr& monomial, const Expr& coefficient) {
  const Expr* known = terms.find(monomial);
  terms.set(monomial, known != nullptr ? *known + coefficient : coefficient);
}

class Collector {
public:
  explicit Collector(FunctionRef<bool(const Expr&)> is_chosen) : is_chosen_(is_chosen) {}

  ExprMap of(const Expr& formula) const {
    spend();
    ExprMap terms;
    if (!holds_chosen(formula)) {
      terms.set(1, formula);
    } else if (formula.is_product()) {
      terms.set(1, 1);
      for (const Expr& factor : formula.operands())
        terms = multiply(terms, of(factor));
    } else if (is_chosen_(formula)) {
      terms.set(formula, 1);
    } else if (formula.is_sum()) {
      for (const Expr& term : formula.operands())
        for (const ExprMap part = of(term); const auto& [monomial, coefficient] : part.entries())
          add_term(terms, monomial, coefficient);
    } else {
      const ExprMap base = of(formula.base());
      terms = base;
      for (Rational count = 1; count < formula.exponent().number(); count += 1)
        terms = multiply(terms, base);
    }
    return terms;
  }

private:
  bool holds_chosen(const Expr& node) const {
    spend();
    if (!node.is_product() && is_chosen_(node))
      return true;
    if (!is_arithmetic(node) || (node.is_power() && node.exponent().number().sign() < 0))
      return false;
    return std::any_of(node.operands().begin(), node.operands().end(),
                       [&](const Expr& operand) { return holds_chosen(operand); });
  }

  /// A product of chosen factors may have others: `sqrt(x)*sqrt(x)` is `x`.
  ExprMap multiply(const ExprMap& left, const ExprMap& right) const {
    ExprMap terms;
    for (const auto& [first, first_coefficient] : left.entries())
      for (const auto& [second, second_coefficient] : right.entries()) {
        std::vector<Expr> chosen;
        std::vector<Expr> others{first_coefficient, second_coefficient};
        for (const Expr both = first * second; const Expr& factor : both.factors())
          (holds_chosen(factor) ? chosen : others).push_back(factor);
        add_term(terms, product(chosen), product(others));
      }
    return terms;
  }

  FunctionRef<bool(const Expr&)> is_chosen_;
};

void add_kernels(const Expr& node, const Expr& x, ExprMap& seen, std::vector<Expr>& kernels) {
  if (seen.find(node) != nullptr || !depends_on(node, x))
    return;
  seen.set(node, 0);
  if (!is_arithmetic(node))
    kernels.push_back(node);
  else
    for (const Expr& operand : node.operands())
      add_kernels(operand, x, seen, kernels);
}

} // namespace

std::vector<Expr> kernels_of(const Expr& formula, const Expr& x) {
  ExprMap seen;
  std::vector<Expr> kernels;
  add_kernels(formula, x, seen, kernels);
  return kernels;
}

Expr map_kernels(const Expr& formula, const Expr& x, FunctionRef<Expr(const Expr&)> image) {
  spend();
  if (!depends_on(formula, x))
    return formula;
  if (!is_arithmetic(formula))
    return image(formula);
  return map_operands(formula, [&](const Expr& operand) { return map_kernels(operand, x, image); });
}

bool is_rational_in(const Expr& formula, const Expr& x) {
  const std::vector<Expr> kernels = kernels_of(formula, x);
  return kernels.empty() || (kernels.size() == 1 && kernels.front() == x);
}

bool is_polynomial_in(const Expr& formula, const Expr& x) {
  return is_rational_in(formula, x) && !any_node(formula, [&](const Expr& node) {
           return node.is_power() && node.exponent().coefficient().sign() < 0 && depends_on(node, x);
         });
}

ExprMap collect(const Expr& formula, FunctionRef<bool(const Expr&)> is_chosen) {
  return Collector(is_chosen).of(formula);
}

std::vector<Expr> parts_in(const Expr& formula, const Expr& x, FunctionRef<bool(const Expr&)> test) {
  std::vector<Expr> parts;
  for_each_node(formula, [&](const Expr& node) {
    if (test(node) && depends_on(node, x))
      parts.push_back(node);
  });
  return parts;
}

bool is_fractional_power(const Expr& node) {
  return node.is_power() && node.exponent().is_number() && !node.exponent().is_integer();
}

Expr finest_root(const Expr& formula, const Expr& base) {
  Rational step = 1;
  for_each_node(formula, [&](const Expr& node) {
    if (is_fractional_power(node) && node.base() == base)
      step = gcd(step, node.exponent().number());
  });
  return pow(base, step.with_decimal(false));
}

std::optional<Expr> invert_linear_fraction(const Expr& formula, const Expr& x, const Expr& value) {
  if (!is_rational_in(formula, x))
    return std::nullopt;
  const Fraction fraction = to_fraction(formula);
  if (std::max(fraction.numerator().degree(x), fraction.denominator().degree(x)) != 1)
    return std::nullopt;
  const auto part = [&](std::int64_t power) {
    return fraction.numerator().coefficient(x, power).formula() -
           value * fraction.denominator().coefficient(x, power).formula();
  };
  return -part(0) / part(1);
}

} // namespace flx::integration
