#include "algebra/poly/forms.hpp"

#include "algebra/poly/convert.hpp"
#include "algebra/poly/univariate.hpp"
#include "runtime/expr/function.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx {
namespace {

bool is_multiplied(const Expr& factor) {
  return factor.base().is_sum() && factor.exponent().is_number() && factor.exponent().number() >= 1;
}

bool can_multiply_out(const Expr& formula) {
  for (const Expr& term : formula.terms())
    if (std::any_of(term.factors().begin(), term.factors().end(), is_multiplied))
      return true;
  return false;
}

class Expander {
public:
  Expr expand(const Expr& formula) {
    // Powers that merge on the way back may make a new sum to multiply by.
    constexpr int most_rounds = 4;
    if (formula.operands().empty() || formula.is_infinite())
      return formula;
    if (const Expr* known = expanded_.find(formula))
      return *known;
    Expr result = expand_insides(formula);
    for (int round = 0; round < most_rounds && can_multiply_out(result); ++round)
      result = with_decimals_of(result, to_polynomial_with_reciprocals(result).formula());
    return expanded_.set(formula, result);
  }

private:
  /// Expands what the polynomial arithmetic will treat as generators.
  Expr expand_insides(const Expr& formula) {
    if (formula.operands().empty())
      return formula;
    if (const Expr* known = prepared_.find(formula))
      return *known;
    spend();
    const auto power = formula.is_power() ? formula.exponent().to_int() : std::nullopt;
    const bool is_arithmetic = formula.is_sum() || formula.is_product() || (power && *power > 0);
    return prepared_.set(formula, map_operands(formula, [&](const Expr& operand) {
                           return is_arithmetic ? expand_insides(operand) : expand(operand);
                         }));
  }

  ExprMap expanded_;
  ExprMap prepared_;
};

Quotient split_by_sign_of_exponent(const Expr& formula) {
  std::vector<Expr> above{formula.coefficient().numerator()};
  std::vector<Expr> below{formula.coefficient().denominator()};
  for (const Expr& factor : formula.factors())
    if (looks_negative(factor.exponent()))
      below.push_back(pow(factor.base(), -factor.exponent()));
    else if (!factor.is_number())
      above.push_back(factor);
  return {product(above), product(below)};
}

Expr join_terms(Operands terms) {
  Rational number = 1;
  ExprMap highest;
  for (const Expr& term : terms) {
    number = lcm(number, term.coefficient().denominator());
    for (const Expr& factor : term.factors()) {
      if (!looks_negative(factor.exponent()))
        continue;
      const Expr exponent = -factor.exponent();
      const Expr unit = make_node(ExprKind::Power, {factor.base(), exponent.without_coefficient()});
      if (const Expr* known = highest.find(unit);
          known == nullptr || known->number() < exponent.coefficient())
        highest.set(unit, exponent.coefficient());
    }
  }
  std::vector<Expr> below{number.with_decimal(false)};
  for (const auto& [unit, multiple] : highest.entries())
    below.push_back(pow(unit.base(), unit.exponent() * multiple));
  const Expr common = product(below);
  std::vector<Expr> scaled;
  for (const Expr& term : terms) {
    below.push_back(term);
    scaled.push_back(product(below));
    below.pop_back();
  }
  return sum(scaled) / common;
}

Expr together_once(const Expr& formula, ExprMap& done) {
  if (!formula.is_sum() && !formula.is_product() && !(formula.is_power() && formula.exponent().is_integer()))
    return formula;
  if (const Expr* known = done.find(formula))
    return *known;
  std::vector<Expr> operands;
  for (const Expr& operand : formula.operands())
    operands.push_back(together_once(operand, done));
  return done.set(formula, formula.is_sum() ? join_terms(operands) : rebuild(formula, operands));
}

Expr mark_decimals(const Expr& formula) {
  if (formula.is_number())
    return formula.number().with_decimal(true);
  if (formula.is_power() && formula.exponent().is_integer())
    return pow(mark_decimals(formula.base()), formula.exponent());
  return formula.is_sum() || formula.is_product() ? map_operands(formula, mark_decimals) : formula;
}

} // namespace

Expr expand(const Expr& formula) { return Expander().expand(formula); }

Expr cancel(const Expr& formula) {
  return formula.is_infinite() ? formula : with_decimals_of(formula, to_fraction(formula).formula());
}

Expr factor(const Expr& formula) {
  if (formula.is_infinite())
    return formula;
  // Factors that are apart already stay apart, which spares multiplying out `(x + 1)^1000`.
  std::vector<Expr> factors;
  for (const Expr& part : formula.factors())
    factors.push_back(part.base().is_sum() && part.exponent().is_integer()
                          ? pow(to_fraction(part.base()).factored(), part.exponent())
                          : part);
  return with_decimals_of(formula, product(factors));
}

Expr together(const Expr& formula) {
  ExprMap done;
  return formula.is_infinite() ? formula : together_once(formula, done);
}

Quotient as_quotient(const Expr& formula) { return split_by_sign_of_exponent(together(formula)); }

std::optional<std::vector<Expr>> coefficients_in(const Expr& formula, const Expr& x) {
  const auto polynomial = to_univariate(formula, x);
  if (!polynomial)
    return std::nullopt;
  std::vector<Expr> coefficients;
  for (const Fraction& coefficient : polynomial->coefficients())
    coefficients.push_back(with_decimals_of(formula, coefficient.formula()));
  return coefficients;
}

Expr with_decimals_of(const Expr& source, const Expr& result) {
  return source.node()->plain == source.node() ? result : mark_decimals(result);
}

} // namespace flx
