#include "algebra/algebra.hpp"
#include "algebra/series/general_term.hpp"
#include "algebra/series/taylor.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/traverse.hpp"
#include "tests/algebra/sample_formulas.hpp"
#include "tests/support/catch.hpp"

using namespace flx;
using namespace flx::test;

namespace {

const Expr x = symbol("x");
const Expr y = symbol("y");

/// The derivatives are taken just beside the point, where a removable singularity does not stop them.
void check_random_series(std::uint64_t seed, int count) {
  constexpr std::int64_t degree = 4;
  install_algebra();
  SampleFormulas samples(seed, {x, x, x + 1, x * x, 1 - x, x * y},
                         {&fn::sin, &fn::cos, &fn::tan, &fn::ln, &fn::arctan, &fn::arcsin, &fn::tanh,
                          &fn::cosh, &fn::erf, &fn::abs, &fn::arcsinh});
  int confirmed = 0;
  for (int round = 0; round < count; ++round) {
    const Expr formula = samples.formula(3);
    const auto point = samples.one_of<Rational>({0, 0, 1, Rational(-1, 2)});
    INFO(to_string(formula) << " at " << point.to_string());
    std::optional<std::vector<Expr>> coefficients;
    try {
      coefficients = taylor_coefficients(formula, x, point, degree);
    } catch (const MathError&) {
      continue;
    }
    Expr derivative = formula;
    const Precision precision(1000);
    for (std::int64_t power = 0; coefficients && power <= degree; ++power) {
      derivative = power == 0 ? formula : diff(derivative, x) / power;
      for (const int side : {-1, 1}) {
        const std::vector<Rational> near{point + side * Rational(10).pow(-25), Rational(3, 7)};
        if (!value_at(formula, {x, y}, near).is_finite())
          continue;
        const Box gap = value_at(derivative, {x, y}, near) - value_at((*coefficients)[power], {x, y}, near);
        INFO("degree " << power << ": " << to_string((*coefficients)[power]));
        CHECK(!(abs(gap) - Rational(1, 1000)).is_positive());
        confirmed += gap.is_finite() ? 1 : 0;
      }
    }
  }
  CHECK(confirmed > 5 * count);
}

std::string series_text(const char* formula, const Expr& point, int order) {
  return shown(sum(series_terms(read_formula(formula), x, point, order).value()));
}

} // namespace

TEST_CASE("Taylor coefficients are derivatives", "[series]") { check_random_series(1, 60); }
TEST_CASE("many more Taylor coefficients are derivatives", "[.][long]") { check_random_series(2, 1000); }

TEST_CASE("terms in several variables are partial derivatives", "[series]") {
  for (const char* text : {"exp(x)*cos(y)", "x^y", "ln(x + y^2)/(1 + x*y)", "arctan(y/x)"}) {
    const Expr formula = read_formula(text);
    Expr error = formula;
    for (const std::vector<Expr>& terms : std::vector(taylor_terms(formula, {x, y}, {1, 2}, 3).value()))
      error -= sum(terms);
    for (int by_x = 0; by_x <= 3; ++by_x)
      for (int by_y = 0; by_x + by_y <= 3; ++by_y) {
        const Box slope = value_at(diff(diff(error, x, by_x), y, by_y), {x, y}, {1, 2});
        CHECK((slope.is_finite() && slope.contains_zero()));
      }
  }
  CHECK(!taylor_terms(read_formula("x^3*y/(x^6 + y^2)"), {x, y}, {0, 0}, 1));
  CHECK_THROWS_AS(taylor_terms(read_formula("x*y/(x^2 + y^2)"), {x, y}, {0, 0}, 1), MathError);
}

TEST_CASE("a singular point has no Taylor series", "[series]") {
  for (const char* text : {"ln(x)", "1/x", "sqrt(x)", "|x|", "floor(x)", "exp(1/x)", "x^x", "sin(1/x)"})
    CHECK_THROWS_AS(taylor_coefficients(read_formula(text), x, 0, 2), MathError);
  for (const char* text : {"|x|^3", "exp(-1/x^2)", "x^3*sin(1/x)"})
    CHECK(taylor_coefficients(read_formula(text), x, 0, 2) == std::vector<Expr>(3));
}

TEST_CASE("series with poles, roots and logarithms", "[series]") {
  CHECK(series_text("1/sin(x)", 0, 3) == shown("1/x + x/6 + 7*x^3/360"));
  CHECK(series_text("sqrt(sin(x))", 0, 3) == shown("sqrt(x) - x^(5/2)/12"));
  CHECK(series_text("x^x", 0, 2) == shown("1 + x*ln(x) + x^2*ln(x)^2/2"));
  CHECK(series_text("arctan(x)", -infinity(), 3) == shown("-pi/2 - 1/x + 1/(3*x^3)"));
  const Expr stirling = sum(series_terms(read_formula("ln(gamma(x))"), x, infinity(), 1).value());
  CHECK(!differ_somewhere(stirling, read_formula("(x - 1/2)*ln(x) - x + ln(2*pi)/2 + 1/(12*x)")));
}

TEST_CASE("general terms hold far beyond those that they were checked on", "[series]") {
  install_algebra();
  const Expr n = symbol("n");
  for (const char* text :
       {"sin(2*x + 1)", "cosh(x)", "x^2*exp(-x^2)", "ln(2 - x)", "arctan(x)", "arcsin(x)", "erf(x)",
        "(8 + x)^(1/3)", "x/(1 - x - x^2)", "1/(1 + x + x^2)", "(1 + x)/(1 - 2*x)^3", "exp(x)*sin(x)",
        "sin(x)^2", "(exp(x) - 1)/x", "3^x + x^3", "1/(1 + x^3)"}) {
    INFO(text);
    const Expr formula = read_formula(text);
    const auto term = general_taylor_term(formula, x, 0, n);
    REQUIRE(term);
    const std::vector<Expr> coefficients = taylor_coefficients(formula, x, 0, 24).value();
    for (const int power : {1, 2, 3, 21, 22, 23, 24})
      CHECK(!differ_somewhere(substitute(*term, n, power), coefficients[power] * pow(x, power)));
  }
}
