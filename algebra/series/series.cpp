#include "algebra/series/series.hpp"

#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::series {
namespace {

/// No term of a series that is not 0 has a lower exponent.
const Expr& lowest(const Series& series) {
  return series.terms.empty() ? *series.order : series.terms.front().exponent;
}

/// Factored, if that shows a repeated factor for a root to take out.
Expr plainest(const Fraction& fraction) {
  const Expr factored = fraction.factored();
  const Operands factors = factored.factors();
  const bool has_repeats = std::any_of(factors.begin(), factors.end(), [](const Expr& factor) {
    return factor.base().is_sum() && factor.exponent().is_integer() && factor.exponent().number().abs() > 1;
  });
  return has_repeats ? factored : fraction.formula();
}

std::optional<Expr> shifted(const std::optional<Expr>& order, const Expr& shift) {
  return order ? std::optional(*order + shift) : std::nullopt;
}

} // namespace

Fraction coefficient_of(const Expr& formula) {
  constexpr std::uint64_t steps = 100'000;
  const auto fraction =
      within_budget(steps, [&] { return std::optional(to_fraction_with_whole_exponents(formula)); });
  return fraction ? *fraction : Fraction::generator(formula);
}

Series Series::monomial(const Fraction& coefficient, const Expr& exponent) {
  return coefficient.is_zero() ? Series{} : Series{{{exponent, coefficient}}, std::nullopt};
}

Series scaled(Series series, const Fraction& factor, const Expr& shift) {
  if (factor.is_zero())
    return {};
  for (Term& term : series.terms)
    term = {term.exponent + shift, term.coefficient * factor};
  series.order = shifted(series.order, shift);
  return series;
}

int Arithmetic::compare(const Expr& a, const Expr& b) const {
  if (a == b)
    return 0;
  if (a.is_number() && b.is_number())
    return a.number() < b.number() ? -1 : 1;
  return oracle_.sign(a - b);
}

std::optional<Expr> Arithmetic::lesser(const std::optional<Expr>& a, const std::optional<Expr>& b) const {
  return !a || (b && compare(*b, *a) < 0) ? b : a;
}

Series Arithmetic::truncated(Series series) const {
  std::erase_if(series.terms, [](const Term& term) { return term.coefficient.is_zero(); });
  while (series.order && !series.terms.empty() && compare(series.terms.back().exponent, *series.order) >= 0)
    series.terms.pop_back();
  if (series.terms.size() > terms_) {
    series.order = series.terms[terms_].exponent;
    series.terms.resize(terms_);
  }
  return series;
}

Series Arithmetic::add(const Series& a, const Series& b) const {
  Series result{{}, lesser(a.order, b.order)};
  auto left = a.terms.begin();
  auto right = b.terms.begin();
  while (left != a.terms.end() && right != b.terms.end()) {
    const int order = compare(left->exponent, right->exponent);
    result.terms.push_back(order > 0 ? *right : *left);
    if (order == 0)
      result.terms.back().coefficient += right->coefficient;
    left += order <= 0 ? 1 : 0;
    right += order >= 0 ? 1 : 0;
  }
  result.terms.insert(result.terms.end(), left, a.terms.end());
  result.terms.insert(result.terms.end(), right, b.terms.end());
  return truncated(std::move(result));
}

Series Arithmetic::multiply(const Series& a, const Series& b, std::optional<Expr> order) const {
  if (a.is_zero() || b.is_zero())
    return {};
  if (a.terms.size() > b.terms.size())
    return multiply(b, a, std::move(order));
  Series result{{}, lesser(order, lesser(shifted(a.order, lowest(b)), shifted(b.order, lowest(a))))};
  for (const Term& left : a.terms) {
    Series row;
    for (const Term& right : b.terms) {
      spend();
      const Expr exponent = left.exponent + right.exponent;
      if (result.order && compare(exponent, *result.order) >= 0)
        break;
      row.terms.push_back({exponent, left.coefficient * right.coefficient});
    }
    if (row.terms.empty())
      break;
    result = add(result, row);
  }
  return result;
}

Series Arithmetic::power(const Series& base, const Expr& exponent) const {
  constexpr std::int64_t highest_multiplied = 16;
  const auto whole = exponent.to_int();
  if (whole && *whole >= 1 && *whole <= highest_multiplied) {
    if (*whole == 1)
      return base;
    const Series half = power(base, *whole / 2);
    return *whole % 2 == 0 ? multiply(half, half) : multiply(multiply(half, half), base);
  }
  if (with_true_leading_term(base).is_zero()) {
    if (oracle_.sign(exponent) <= 0)
      throw_undefined("Division by zero.");
    return {};
  }
  const auto [leading, small] = factor(base);
  const Fraction top = coefficient_of(exponent);
  Fraction binomial = 1;
  const Series rest =
      compose(small, [&](std::int64_t k) { return k == 0 ? binomial : binomial *= (top - (k - 1)) / k; });
  const Fraction scale =
      whole ? leading.coefficient.pow(*whole) : coefficient_of(pow(plainest(leading.coefficient), exponent));
  return scaled(rest, scale, expand(leading.exponent * exponent));
}

Series Arithmetic::compose(const Series& small, FunctionRef<Fraction(std::int64_t)> coefficient) const {
  Series result = Series::monomial(coefficient(0));
  if (small.is_zero())
    return result;
  const auto count = static_cast<std::int64_t>(terms_);
  result.order = sum({lowest(small) * count});
  Series power = small;
  for (std::int64_t k = 1; k < count && compare(lowest(power), *result.order) < 0; ++k) {
    result = add(result, scaled(power, coefficient(k)));
    power = multiply(power, small, result.order);
  }
  return result;
}

Series Arithmetic::with_true_leading_term(Series series) const {
  while (!series.terms.empty() && oracle_.is_zero(series.terms.front().coefficient))
    series.terms.erase(series.terms.begin());
  if (series.terms.empty() && series.order)
    throw NeedMoreTerms{};
  return series;
}

std::optional<Split> Arithmetic::split(Series series) const {
  Fraction constant;
  while (!series.terms.empty()) {
    const Term& first = series.terms.front();
    const int sign = compare(first.exponent, 0);
    if (sign > 0)
      break;
    if (sign == 0)
      constant = first.coefficient;
    else if (!oracle_.is_zero(first.coefficient))
      return std::nullopt;
    series.terms.erase(series.terms.begin());
  }
  if (series.order && compare(*series.order, 0) <= 0)
    throw NeedMoreTerms{};
  return Split{constant, std::move(series)};
}

Factored Arithmetic::factor(const Series& series) const {
  Series rest = with_true_leading_term(series);
  if (rest.is_zero())
    throw_undefined("Division by zero.");
  const Term leading = rest.terms.front();
  oracle_.require_invertible(leading.coefficient);
  rest.terms.erase(rest.terms.begin());
  return {leading, scaled(std::move(rest), leading.coefficient.inverse(), -leading.exponent)};
}

} // namespace flx::series
