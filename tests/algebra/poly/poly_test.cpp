#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/poly/linear.hpp"
#include "algebra/poly/univariate.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/support/limits.hpp"
#include "tests/algebra/sample_formulas.hpp"
#include "tests/support/catch.hpp"

using namespace flx;
using namespace flx::test;

namespace {

const Expr x = symbol("x");
const Expr y = symbol("y");

FractionMatrix random_matrix(SampleFormulas& samples, std::size_t height, std::size_t width) {
  FractionMatrix rows(height);
  for (FractionRow& row : rows)
    for (std::size_t column = 0; column < width; ++column)
      row.push_back(samples.between(0, 4) == 0 ? 0 : to_fraction(samples.polynomial(1)));
  return rows;
}

Fraction dot(const FractionRow& a, const FractionRow& b) {
  Fraction total;
  for (std::size_t index = 0; index < a.size(); ++index)
    total += a[index] * b[index];
  return total;
}

Fraction determinant_by_first_row(const FractionMatrix& rows) {
  Fraction total = rows.empty() ? 1 : 0;
  for (std::size_t column = 0; column < rows.size(); ++column) {
    FractionMatrix minor(rows.begin() + 1, rows.end());
    for (FractionRow& row : minor)
      row.erase(row.begin() + static_cast<std::ptrdiff_t>(column));
    total += rows[0][column] * determinant_by_first_row(minor) * (column % 2 == 0 ? 1 : -1);
  }
  return total;
}

} // namespace

TEST_CASE("polynomial forms keep the value", "[poly]") {
  SampleFormulas samples(1, {x, y, x + 1, x - y, sqrt(Expr(2)), imaginary_unit()}, {&fn::sin, &fn::abs});
  for (int round = 0; round < 120; ++round) {
    const Expr formula = samples.formula(4);
    INFO(to_string(formula));
    for (const auto form : {expand, cancel, factor, together})
      CHECK(!differ_somewhere(form(formula), formula));
    CHECK(!differ_somewhere(numerator(formula) / denominator(formula), formula));
  }
}

TEST_CASE("expanding agrees with multiplying term by term", "[poly]") {
  SampleFormulas samples(2, {x, y, symbol("z"), fn::sin(x)});
  for (int round = 0; round < 50; ++round) {
    const Expr first = samples.polynomial(3);
    const Expr formula = pow(first, 3) * samples.polynomial(4) - first;
    CHECK(expand(formula) == multiply_out(formula));
    CHECK(to_fraction(formula).derivative(y).formula() == multiply_out(diff(formula, y)));
  }
  CHECK(shown(expand(read_formula("(0.5*x + 1)^2"))) == "0.25*x^2 + x + 1");
  CHECK(expand(read_formula("(sqrt(x + 1) + 1)^2")) == read_formula("x + 2 + 2*sqrt(x + 1)"));
}

TEST_CASE("factors multiply back, and common ones are found", "[poly]") {
  SampleFormulas samples(3, {x, y, exp(x)});
  for (int round = 0; round < 12; ++round) {
    const Polynomial a = *to_polynomial(samples.polynomial(2) + pow(x, 4));
    const Polynomial b = *to_polynomial(samples.polynomial(3));
    const Polynomial c = *to_polynomial(samples.polynomial(2) + pow(x, 5));
    CHECK(gcd(a * b, a * c).divided_by(a));
    CHECK(resultant(a * b, a * c, x).is_zero());
    CHECK(discriminant(a * a * c, x).is_zero());
    for (const Factorization& parts : {square_free_factors(a * a * b), irreducible_factors(a * a * b)}) {
      Polynomial whole = parts.unit;
      for (const auto& [base, exponent] : parts.factors)
        whole *= base.pow(exponent);
      CHECK(whole == a * a * b);
    }
  }
  CHECK(discriminant(*to_polynomial(read_formula("a*x^2 + b*x + c")), x).formula() ==
        read_formula("b^2 - 4*a*c"));
  CHECK(factor(read_formula("x^4 + 4")) == read_formula("(x^2 + 2*x + 2)*(x^2 - 2*x + 2)"));
}

TEST_CASE("univariate algorithms hold over parameters and radicals", "[poly]") {
  for (const Expr& coefficient : {y, sqrt(Expr(2)), imaginary_unit(), pow(Expr(2), rational(1, 3))}) {
    SampleFormulas samples(4, {x, x, coefficient});
    for (int round = 0; round < 10; ++round) {
      const Univariate common = *to_univariate(x - coefficient, x);
      const Univariate a = *to_univariate(samples.polynomial(3) + pow(x, 4), x) * common;
      const Univariate b = *to_univariate(samples.polynomial(2), x) * common;
      const auto [quotient, remainder] = divide(a, b);
      CHECK(quotient * b + remainder == a);
      CHECK(remainder.degree() < b.degree());
      const auto [s, t, divisor] = extended_gcd(a, b);
      CHECK(s * a + t * b == divisor);
      CHECK(gcd(a, b) == divisor);
      CHECK((divisor % common).is_zero());
      CHECK(!solve_diophantine(a, b, 1));
      const Combination solution = *solve_diophantine(a, b, divisor * common);
      CHECK(solution.s * a + solution.t * b == divisor * common);

      const Fraction fraction = (a + 1).in(x) / (b * common).in(x);
      const PartialFractions parts = partial_fractions(fraction, x);
      Fraction total = parts.polynomial.in(x);
      for (const auto& [numerator, base, exponent] : parts.fractions)
        total += numerator.in(x) / base.in(x).pow(exponent);
      CHECK(total == fraction);
    }
  }
}

TEST_CASE("linear algebra over rational functions", "[poly]") {
  for (const std::vector<Expr>& leaves : {std::vector{x, sqrt(Expr(3))}, {x, y, symbol("u"), symbol("v")}}) {
    SampleFormulas samples(5, leaves);
    for (int round = 0; round < 6; ++round) {
      const FractionMatrix square = random_matrix(samples, 4, 4);
      CHECK(determinant(square) == determinant_by_first_row(square));
      const auto inverted = inverse(square);
      CHECK(inverted.has_value() != determinant(square).is_zero());
      for (std::size_t row = 0; inverted && row < 4; ++row)
        CHECK(dot(square[row], {(*inverted)[0][1], (*inverted)[1][1], (*inverted)[2][1],
                                (*inverted)[3][1]}) == (row == 1 ? 1 : 0));

      FractionMatrix wide = random_matrix(samples, 2, 4);
      wide.push_back(wide[0]);
      const FractionRow known = random_matrix(samples, 1, 4)[0];
      FractionRow right{dot(wide[0], known), dot(wide[1], known), dot(wide[2], known)};
      const LinearSolution solution = *solve_linear(wide, right, 4);
      CHECK(dot(wide[1], solution.particular) == right[1]);
      CHECK(solution.null_space.size() >= 2);
      for (const FractionRow& vector : solution.null_space)
        CHECK((dot(wide[0], vector).is_zero() && dot(wide[1], vector).is_zero()));
      right[2] += 1;
      CHECK(!solve_linear(wide, right, 4));
    }
  }
  const Fraction hidden_one = to_fraction(read_formula("sin(x)^2 + cos(x)^2"));
  CHECK(!inverse({{hidden_one, 1}, {1, 1}}));
}

TEST_CASE("hopeless sizes are refused", "[poly]") {
  const Budget budget(limits().work);
  CHECK_THROWS_AS(expand(read_formula("(a + b + c + d)^10000")), LimitExceeded);
  CHECK_THROWS_AS(expand(read_formula("(x + 1)^(10^12)")), LimitExceeded);
  CHECK(factor(read_formula("(x^2 - 1)^(10^12)")) == read_formula("(x - 1)^(10^12)*(x + 1)^(10^12)"));
  CHECK_THROWS_AS(factor(read_formula("x^(10^9) - 1")), LimitExceeded);
}
