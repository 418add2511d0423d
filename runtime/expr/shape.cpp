#include "runtime/expr/shape.hpp"

#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx {

Expr Gaussian::formula() const { return sum({re, product({im, imaginary_unit()})}); }

Gaussian Gaussian::operator*(const Gaussian& other) const {
  return {re * other.re - im * other.im, re * other.im + im * other.re};
}

std::optional<Gaussian> as_gaussian(const Expr& formula) {
  if (formula.has_symbols())
    return std::nullopt;
  Gaussian parts;
  for (const Expr& term : formula.terms()) {
    if (term.is_number())
      parts.re = term.number();
    else if (const auto imaginary = multiple_of(term, imaginary_unit()))
      parts.im = *imaginary;
    else
      return std::nullopt;
  }
  return parts;
}

Expr spread_coefficient(const Expr& formula) {
  const bool scaled_sum = formula.is_product() && formula.operands().size() == 2 &&
                          formula.operand(0).is_number() && formula.operand(1).is_sum();
  return scaled_sum ? sum({formula}) : formula;
}

bool looks_negative(const Expr& formula) {
  const Operands terms = formula.terms();
  const auto is_negative = [](const Expr& term) { return term.coefficient().sign() < 0; };
  const auto negatives = static_cast<std::size_t>(std::count_if(terms.begin(), terms.end(), is_negative));
  if (negatives == 0 || negatives == terms.size())
    return negatives != 0;
  return is_negative(*std::min_element(terms.begin(), terms.end(),
                                       [](const Expr& a, const Expr& b) { return compare_terms(a, b) < 0; }));
}

std::optional<Rational> multiple_of(const Expr& formula, const Expr& unit) {
  if (formula.is_zero())
    return Rational();
  Operands factors = formula.factors();
  if (factors.front().is_number())
    factors = factors.drop(1);
  const Operands wanted = unit.factors();
  if (!std::equal(factors.begin(), factors.end(), wanted.begin(), wanted.end()))
    return std::nullopt;
  return formula.coefficient();
}

std::optional<Linear> as_linear(const Expr& formula, const Expr& x) {
  if (formula == x)
    return Linear{1, 0};
  if (!depends_on(formula, x))
    return Linear{0, formula};
  if (formula.is_sum()) {
    std::vector<Expr> slopes;
    std::vector<Expr> offsets;
    for (const Expr& term : formula.operands()) {
      const auto part = as_linear(term, x);
      if (!part)
        return std::nullopt;
      slopes.push_back(part->slope);
      offsets.push_back(part->offset);
    }
    return Linear{sum(slopes), sum(offsets)};
  }
  if (!formula.is_product())
    return std::nullopt;
  const auto [constant, varying] = split_factors(formula, x);
  const auto part = varying.is_product() ? std::nullopt : as_linear(varying, x);
  return part ? std::optional(Linear{constant * part->slope, constant * part->offset}) : std::nullopt;
}

} // namespace flx
