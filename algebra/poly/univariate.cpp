#include "algebra/poly/univariate.hpp"

#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/line_memory.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

/// Names the variable while FLINT works on a polynomial.
const Expr& placeholder() {
  static const Expr& variable = *new Expr(outside_line([] { return fresh_symbol("t"); }));
  return variable;
}

bool has_only_symbols(const Polynomial& polynomial) {
  const std::vector<Expr> generators = polynomial.generators();
  return std::all_of(generators.begin(), generators.end(), [](const Expr& g) { return g.is_symbol(); });
}

/// Drops leading coefficients that are 0 in disguise.
Univariate with_true_degree(std::vector<Fraction> coefficients) {
  while (!coefficients.empty() && vanishes(coefficients.back()))
    coefficients.pop_back();
  return Univariate(std::move(coefficients));
}

} // namespace

Univariate::Univariate(std::vector<Fraction> coefficients) : coefficients_(std::move(coefficients)) {
  while (!coefficients_.empty() && coefficients_.back().is_zero())
    coefficients_.pop_back();
}

Univariate::Univariate(const Fraction& polynomial, const Expr& generator) {
  if (polynomial.denominator().degree(generator) > 0)
    throw std::logic_error("not a polynomial in this generator");
  for (const Polynomial& part : polynomial.numerator().coefficients(generator))
    coefficients_.emplace_back(part, polynomial.denominator());
}

Univariate Univariate::monomial(const Fraction& coefficient, std::int64_t degree) {
  check_cells(static_cast<double>(degree));
  spend(degree);
  std::vector<Fraction> coefficients(degree, Fraction());
  coefficients.push_back(coefficient);
  return Univariate(std::move(coefficients));
}

Fraction Univariate::operator[](std::int64_t power) const {
  return power >= 0 && power <= degree() ? coefficients_[power] : Fraction();
}

Fraction Univariate::at(const Fraction& value) const {
  Fraction result;
  for (std::int64_t power = degree(); power >= 0; --power)
    result = result * value + coefficients_[power];
  return result;
}

Expr Univariate::formula(const Expr& variable) const {
  std::vector<Expr> terms;
  for (std::int64_t power = 0; power <= degree(); ++power)
    terms.push_back(coefficients_[power].formula() * (power == 0 ? Expr(1) : flx::pow(variable, power)));
  return sum(terms);
}

Univariate Univariate::monic() const {
  if (is_zero() || leading().is_one())
    return *this;
  Univariate result = *this * leading().inverse();
  result.coefficients_.back() = 1;
  return result;
}

Univariate Univariate::derivative() const {
  std::vector<Fraction> result;
  for (std::int64_t power = 1; power <= degree(); ++power)
    result.push_back(coefficients_[power] * power);
  return Univariate(std::move(result));
}

Univariate Univariate::pow(std::int64_t exponent) const {
  if (exponent <= 1)
    return exponent == 1 ? *this : 1;
  const Univariate half = pow(exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * *this;
}

Univariate Univariate::compose(const Univariate& inner) const {
  Univariate result;
  for (std::int64_t power = degree(); power >= 0; --power)
    result = result * inner + coefficients_[power];
  return result;
}

Univariate Univariate::operator-() const { return *this * -1; }

Univariate operator+(const Univariate& a, const Univariate& b) {
  std::vector<Fraction> result = (a.degree() >= b.degree() ? a : b).coefficients_;
  for (std::int64_t power = std::min(a.degree(), b.degree()); power >= 0; --power)
    result[power] = a.coefficients_[power] + b.coefficients_[power];
  return Univariate(std::move(result));
}

Univariate operator-(const Univariate& a, const Univariate& b) { return a + -b; }

Univariate operator*(const Univariate& a, const Univariate& b) {
  if (a.is_zero() || b.is_zero())
    return {};
  spend(a.coefficients_.size() * b.coefficients_.size() / 8);
  std::vector<Fraction> result(a.degree() + b.degree() + 1, Fraction());
  for (std::int64_t left = 0; left <= a.degree(); ++left)
    for (std::int64_t right = 0; right <= b.degree() && !a.coefficients_[left].is_zero(); ++right)
      if (!b.coefficients_[right].is_zero())
        result[left + right] += a.coefficients_[left] * b.coefficients_[right];
  return Univariate(std::move(result));
}

Univariate operator/(const Univariate& a, const Univariate& b) { return divide(a, b).quotient; }
Univariate operator%(const Univariate& a, const Univariate& b) { return divide(a, b).remainder; }

std::optional<Univariate> to_univariate(const Expr& formula, const Expr& x) {
  const auto fraction = to_fraction_in(formula, x);
  if (!fraction)
    return std::nullopt;
  if (fraction->denominator().degree(x) > 0)
    return std::nullopt;
  return with_true_degree(Univariate(*fraction, x).coefficients());
}

Division divide(const Univariate& dividend, const Univariate& divisor) {
  if (divisor.is_zero())
    throw_undefined("Division by zero.");
  const std::int64_t degree = divisor.degree();
  if (dividend.degree() < degree)
    return {{}, dividend};
  const Fraction scale = divisor.leading().inverse();
  std::vector<Fraction> rest = dividend.coefficients();
  std::vector<Fraction> quotient(dividend.degree() - degree + 1, Fraction());
  for (std::int64_t shift = dividend.degree() - degree; shift >= 0; --shift) {
    quotient[shift] = rest.back() * scale;
    rest.pop_back();
    spend(1 + degree / 8);
    for (std::int64_t power = 0; power < degree && !quotient[shift].is_zero(); ++power)
      if (!divisor.coefficients()[power].is_zero())
        rest[shift + power] -= quotient[shift] * divisor.coefficients()[power];
  }
  return {Univariate(std::move(quotient)), with_true_degree(std::move(rest))};
}

Univariate gcd(const Univariate& a, const Univariate& b) {
  const Polynomial left = a.in(placeholder()).numerator();
  const Polynomial right = b.in(placeholder()).numerator();
  if (has_only_symbols(left) && has_only_symbols(right))
    return Univariate(gcd(left, right), placeholder()).monic();
  Univariate previous = a.monic();
  for (Univariate current = b.monic(); !current.is_zero();) {
    previous = (previous % current).monic();
    std::swap(previous, current);
  }
  return previous;
}

Combination extended_gcd(const Univariate& a, const Univariate& b) {
  const auto make_monic = [](Combination& row) {
    if (row.value.is_zero())
      return;
    const Fraction scale = row.value.leading().inverse();
    row = {row.s * scale, row.t * scale, row.value.monic()};
  };
  Combination previous{1, 0, a};
  Combination current{0, 1, b};
  make_monic(previous);
  while (!current.value.is_zero()) {
    make_monic(current);
    const auto [quotient, remainder] = divide(previous.value, current.value);
    previous = {previous.s - quotient * current.s, previous.t - quotient * current.t, remainder};
    std::swap(previous, current);
  }
  return previous;
}

std::optional<Combination> solve_diophantine(const Univariate& a, const Univariate& b, const Univariate& c) {
  const Combination basic = extended_gcd(a, b);
  const auto [scale, remainder] = divide(c, basic.value);
  if (!remainder.is_zero())
    return std::nullopt;
  if (b.is_zero())
    return Combination{basic.s * scale, 0, c};
  const Univariate s = basic.s * (scale % b) % b;
  return Combination{s, (c - s * a) / b, c};
}

// Yun's algorithm (1976).
std::vector<UnivariateFactor> square_free_factors(const Univariate& polynomial) {
  std::vector<UnivariateFactor> factors;
  if (polynomial.degree() < 1)
    return factors;
  const Univariate repeated = gcd(polynomial, polynomial.derivative());
  Univariate rest = polynomial / repeated;
  Univariate slope = polynomial.derivative() / repeated;
  for (std::int64_t exponent = 1; rest.degree() > 0; ++exponent) {
    const Univariate difference = with_true_degree((slope - rest.derivative()).coefficients());
    const Univariate base = gcd(rest, difference);
    if (base.degree() > 0)
      factors.push_back({base, exponent});
    rest = rest / base;
    slope = difference / base;
  }
  return factors;
}

std::vector<UnivariateFactor> irreducible_factors(const Univariate& polynomial) {
  std::vector<UnivariateFactor> factors;
  for (const UnivariateFactor& part : square_free_factors(polynomial))
    for (const Factor& factor : irreducible_factors(part.base.in(placeholder()).numerator()).factors)
      if (factor.base.degree(placeholder()) > 0)
        factors.push_back({Univariate(factor.base, placeholder()).monic(), part.exponent});
  return factors;
}

PartialFractions partial_fractions(const Univariate& numerator,
                                   const std::vector<UnivariateFactor>& factors) {
  Univariate denominator = 1;
  for (const UnivariateFactor& factor : factors)
    denominator *= factor.base.pow(factor.exponent);
  auto [whole, rest] = divide(numerator, denominator);
  PartialFractions result{whole, {}};
  for (const UnivariateFactor& factor : factors) {
    denominator = denominator / factor.base.pow(factor.exponent);
    const Univariate inverse = extended_gcd(denominator % factor.base, factor.base).s;
    for (std::int64_t exponent = factor.exponent; exponent > 0; --exponent) {
      const Univariate top = rest % factor.base * inverse % factor.base;
      if (!top.is_zero())
        result.fractions.push_back({top, factor.base, exponent});
      rest = (rest - top * denominator) / factor.base;
    }
  }
  return result;
}

PartialFractions partial_fractions(const Fraction& fraction, const Expr& generator) {
  const Univariate denominator(fraction.denominator(), generator);
  return partial_fractions(Univariate(fraction.numerator(), generator) * denominator.leading().inverse(),
                           irreducible_factors(denominator));
}

} // namespace flx
