#include "runtime/print/layout.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/function.hpp"
#include "runtime/expr/order.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx {
namespace {

bool is_negative_term(const Expr& term) { return term.coefficient().sign() < 0; }

bool is_monomial(const Expr& term) {
  return std::all_of(term.factors().begin(), term.factors().end(), [](const Expr& factor) {
    return !factor.has_symbols() || (factor.base().is_symbol() && factor.exponent().is_number());
  });
}

bool is_radical_term(const Expr& term) {
  return std::all_of(term.factors().begin(), term.factors().end(),
                     [](const Expr& f) { return f.base().is_number() && !f.has_symbols(); });
}

bool is_square_root(const Expr& factor) { return factor.exponent() == rational(1, 2); }

/// `sqrt(2)*sqrt(x)` as `sqrt(2*x)`, which holds because the constant is positive.
void join_square_roots(std::vector<Expr>& factors) {
  std::vector<Expr> radicands;
  std::vector<Expr> others;
  bool took_variable = false;
  for (const Expr& factor : factors) {
    const bool constant = !factor.has_symbols() && is_positive(factor.base());
    if (is_square_root(factor) && (constant || (!took_variable && !factor.base().is_sum()))) {
      took_variable |= !constant;
      radicands.push_back(factor.base());
    } else {
      others.push_back(factor);
    }
  }
  if (radicands.size() < 2)
    return;
  others.push_back(make_node(ExprKind::Power, {product(radicands), rational(1, 2)}));
  factors = std::move(others);
}

/// `sqrt(2)/(2*sqrt(pi))` as `1/sqrt(2*pi)`.
void lower_radical(ShownFraction& fraction, Rational& coefficient) {
  const auto radical = std::find_if(fraction.above.begin(), fraction.above.end(), [&](const Expr& factor) {
    return is_square_root(factor) && factor.base().is_integer() &&
           (coefficient.denominator() / factor.base().number()).is_integer();
  });
  const auto takes_it = [](const Expr& factor) { return is_square_root(factor) && !factor.base().is_sum(); };
  if (radical == fraction.above.end() || std::none_of(fraction.below.begin(), fraction.below.end(), takes_it))
    return;
  coefficient *= radical->base().number();
  fraction.below.push_back(*radical);
  fraction.above.erase(radical);
}

void arrange(std::vector<Expr>& factors, const Rational& number) {
  if (factors.size() > 1) {
    std::sort(factors.begin(), factors.end(),
              [](const Expr& a, const Expr& b) { return compare_factors(a, b) < 0; });
    join_square_roots(factors);
  }
  if (!number.is_one())
    factors.insert(factors.begin(), number);
}

} // namespace

std::vector<Expr> shown_terms(const Expr& formula, bool nested) {
  std::vector<Expr> terms = ordered_terms(formula);
  if (terms.back().is_number() && !is_negative_term(terms.back()) &&
      std::all_of(terms.begin(), terms.end(), is_radical_term))
    std::rotate(terms.begin(), terms.end() - 1, terms.end());
  const auto positive = std::find_if_not(terms.begin(), terms.end(), is_negative_term);
  if (positive == terms.begin() || positive == terms.end() || !is_real(*positive))
    return terms;
  const bool keeps_degrees = total_degree(*positive) == total_degree(terms.front());
  if (keeps_degrees || (nested && terms.size() == 2) || !std::all_of(terms.begin(), terms.end(), is_monomial))
    std::rotate(terms.begin(), positive, positive + 1);
  return terms;
}

ShownFraction shown_fraction(const Expr& term) {
  ShownFraction fraction;
  Rational coefficient = term.coefficient().abs();
  fraction.negative = is_negative_term(term);
  for (Expr factor : term.factors()) {
    const Expr exponent = factor.exponent();
    // `-y*(x + 1)`, not `y*(-x - 1)`.
    if (const Operands inner = factor.base().terms();
        factor.base().is_sum() && exponent.is_integer() &&
        std::all_of(inner.begin(), inner.end(), is_negative_term)) {
      fraction.negative ^= exponent.number().is_odd();
      factor = pow(-factor.base(), exponent);
    }
    if (exponent.is_number() && exponent.number().sign() < 0)
      fraction.below.push_back(exponent == -1 ? factor.base()
                                              : make_node(ExprKind::Power, {factor.base(), -exponent}));
    else if (!factor.is_number())
      fraction.above.push_back(factor);
  }
  const bool decimal = decimal_text(coefficient).has_value();
  if (!decimal)
    lower_radical(fraction, coefficient);
  // `x/9.81`, not `100*x/981`.
  const bool divides = !decimal && !term.is_number() && decimal_text(1 / coefficient);
  arrange(fraction.above, decimal ? coefficient : (divides ? 1 : coefficient.numerator()));
  arrange(fraction.below, decimal ? 1 : (divides ? 1 / coefficient : coefficient.denominator()));
  if (fraction.above.empty())
    fraction.above.emplace_back(1);
  return fraction;
}

std::optional<DecimalText> decimal_text(const Rational& number) {
  constexpr std::int64_t most_leading_zeros = 9;
  if (!number.is_decimal())
    return std::nullopt;
  // A denominator of n bits that ends at all ends within n places.
  auto places = static_cast<std::int64_t>(number.is_integer() ? 0 : number.denominator().bits());
  const Rational scaled = number.abs() * Rational(10).pow(places);
  if (!scaled.is_integer())
    return std::nullopt;
  std::string digits = scaled.to_string();
  const std::string sign = number.sign() < 0 ? "-" : "";
  if (places == 0 && number.bits() <= 64)
    return DecimalText{sign + digits};
  while (digits.back() == '0') {
    digits.pop_back();
    --places;
  }
  const std::int64_t whole = static_cast<std::int64_t>(digits.size()) - places;
  if (places <= 0 || -whole > most_leading_zeros)
    return DecimalText{sign + digits.front() + "." + (digits.size() > 1 ? digits.substr(1) : "0"), whole - 1};
  return DecimalText{sign +
                     (whole > 0 ? digits.insert(whole, ".") : "0." + std::string(-whole, '0') + digits)};
}

Expr with_distinct_variable(const Expr& call) {
  if (call.function().binding != Binding::Bound)
    return call;
  const Expr& variable = call.operand(1);
  const std::vector<Expr> others = free_symbols(call.operand(0));
  const auto taken = [&](const std::string& name) {
    return std::any_of(others.begin(), others.end(),
                       [&](const Expr& e) { return e != variable && e.symbol().name == name; });
  };
  std::string name = variable.symbol().name;
  for (int suffix = 1; taken(name); ++suffix)
    name = variable.symbol().name + std::to_string(suffix);
  if (name == variable.symbol().name)
    return call;
  std::vector<Expr> operands(call.operands().begin(), call.operands().end());
  operands[1] = fresh_symbol(name, variable.symbol().range);
  operands[0] = substitute(operands[0], variable, operands[1]);
  return hold(call.function(), operands);
}

} // namespace flx
