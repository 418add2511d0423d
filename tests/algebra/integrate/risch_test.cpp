#include "algebra/algebra.hpp"
#include "algebra/integrate/integrate.hpp"
#include "algebra/integrate/risch/differential_equation.hpp"
#include "algebra/integrate/risch/extension.hpp"
#include "algebra/poly/forms.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/formula.hpp"
#include "runtime/read/read.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"
#include "tests/support/catch.hpp"

#include <random>

using namespace flx;

namespace {

/// Over `+ - * /`, `ln`, `exp`, squaring, `x` and small integers.
Expr random_formula(std::mt19937& random, unsigned nodes) {
  if (nodes == 1)
    return random() % 2 == 0 ? symbol("x") : Expr(static_cast<int>(1 + random() % 5));
  const unsigned kind = random() % (nodes == 2 ? 3 : 7);
  if (kind < 3) {
    const Expr inner = random_formula(random, nodes - 1);
    return kind == 0 ? fn::ln(inner) : kind == 1 ? exp(inner) : inner * inner;
  }
  const unsigned left_nodes = 1 + random() % (nodes - 2);
  const Expr left = random_formula(random, left_nodes);
  const Expr right = random_formula(random, nodes - 1 - left_nodes);
  return kind == 3 ? left + right : kind == 4 ? left - right : kind == 5 ? left * right : left / right;
}

Box value_at(const Expr& formula, const Rational& point) {
  const Precision precision(256);
  return enclose(formula, {symbol("x"), symbol("a"), symbol("b")},
                 {Interval(point), Interval(Rational(7, 5)), Interval(Rational(5, 11))});
}

std::vector<Rational> real_points(const Expr& formula) {
  std::vector<Rational> points;
  for (const std::int64_t hundredths : {-731, -247, -113, -37, 7, 41, 83, 139, 293, 617, 2309})
    if (const Box value = value_at(formula, {hundredths, 100}); value.is_finite() && value.is_real())
      points.emplace_back(hundredths, 100);
  return points;
}

/// Whether the slope is the integrand wherever both that and `domain` are real.
void check_antiderivative(const Expr& answer, const Expr& integrand, const Expr& domain) {
  INFO(to_string(integrand) << " gave " << to_string(answer));
  for (const Rational& point : real_points(domain))
    if (value_at(integrand, point).is_finite())
      CHECK(value_at(diff(answer, symbol("x")) - integrand, point).contains_zero());
}

std::optional<Expr> integral_of(const char* text) {
  install_algebra();
  INFO(text);
  const Expr integrand = read_formula(text);
  auto answer = integrate(integrand, symbol("x"));
  if (answer)
    check_antiderivative(*answer, integrand, integrand);
  return answer;
}

} // namespace

TEST_CASE("At least 98% of the derivatives of random exp-log formulas are integrated", "[risch]") {
  constexpr int problems = 1000;
  install_algebra();
  const Expr x = symbol("x");
  std::mt19937 random(1969);
  int solved = 0;
  for (int posed = 0; posed < problems;) {
    Expr formula;
    Expr integrand;
    try {
      const Budget budget(1'000'000);
      formula = random_formula(random, 15);
      integrand = expand(diff(formula, x));
      if (!depends_on(integrand, x) || real_points(formula).empty())
        continue;
    } catch (const std::runtime_error&) {
      continue;
    }
    ++posed;
    if (const auto answer = integrate(integrand, x)) {
      ++solved;
      check_antiderivative(*answer, integrand, formula);
    } else {
      WARN("unsolved: the derivative of " << to_string(formula));
    }
  }
  CHECK(solved * 100 >= problems * 98);
}

TEST_CASE("A tower has no generator that the others give", "[risch]") {
  const auto height = [](const char* text) {
    return integration::build_tower(read_formula(text), symbol("x"))->tower.height();
  };
  CHECK(height("exp(x) + exp(x/2) + exp(1 - x/3)") == 2);
  CHECK(height("ln(x) + ln(x + 1) + ln(2*x^2 + 2*x)") == 3);
  CHECK(height("exp(x/(x + 1)) + exp(1/(2*x + 2))") == 2);
  CHECK(height("ln(x*exp(x)) + ln(x)") == 2);
  CHECK(height("x^x + exp(x*ln(x))") == 3);
  CHECK(height("2^x + exp(x)") == 3);
}

TEST_CASE("Risch differential equations are solved where their leading terms cancel", "[risch]") {
  // Each f is close to minus the logarithmic derivative of y, so the right side says little about y.
  const auto [y, nudge] =
      GENERATE(std::pair("x^7 + x", "1/x^9"), std::pair("1/(x + 1)^5", "x + 1"),
               std::pair("x*ln(x)^4 + 1", "1/ln(x)^6"), std::pair("x*exp(3*x) + 1", "exp(-5*x)"),
               std::pair("x/exp(4*x) + x^2", "exp(6*x)"), std::pair("1/(ln(x) + x)^3", "0"));
  const auto built =
      integration::build_tower(read_formula(y) + symbol("c") * read_formula(nudge), symbol("x"));
  const integration::Tower& tower = built->tower;
  const Fraction wanted = built->element.compose(symbol("c"), 0);
  const Fraction f = built->element.derivative(symbol("c")) - tower.logarithmic_derivative(wanted);
  const Fraction right = tower.derivative(wanted) + f * wanted;
  INFO(y);
  bool found = false;
  for (const integration::Solution& solution : solve_parametric(tower, tower.height(), f, {right})) {
    CHECK(tower.derivative(solution.y) + f * solution.y == solution.weights[0] * right);
    found |= !solution.y.is_zero();
  }
  CHECK(found);
}

TEST_CASE("Towers with parameters, algebraic residues, sines and radicals are integrated", "[risch]") {
  for (const char* text :
       {"x^x*(1 + ln(x))", "(x*exp(x) - exp(x))/(x^2 + exp(2*x))", "(ln(x) - 1)/(ln(x)^2 - 2*x^2)",
        "(2*ln(x)^2 - ln(x) - x^2)/(ln(x)^3 - x^2*ln(x))", "x*exp(a*x)/(1 + a*x)^2", "x^a*ln(b*x)^2*(1 + x)",
        "exp(1 - exp(x^2)*x + 2*x^2)*(x + 2*x^3)/(1 - exp(x^2)*x)^2", "exp(x)*(1 + sin(x))/(1 + cos(x))",
        "exp(x)*(1 - x - x^2)/sqrt(1 - x^2)", "(2*x + sin(2*x))/(cos(x) + x*sin(x))^2",
        "x^2/(x*cos(x) - sin(x))^2", "exp(arctan(x))*x/(1 + x^2)^(3/2)",
        "exp(sin(x))*(x*cos(x)^3 - sin(x))/cos(x)^2"}) {
    INFO(text);
    CHECK(integral_of(text));
  }
}

TEST_CASE("Integrals that are not elementary come in special functions", "[risch]") {
  const auto [text, function] = GENERATE(
      std::pair("exp(-x^2)", &fn::erf), std::pair("x^2*exp(3*x - a*x^2)", &fn::erf),
      std::pair("2^(x^2)", &fn::erfi), std::pair("exp(-1/x^2)", &fn::erf), std::pair("erf(x)^2", &fn::erf),
      std::pair("exp(2*x)/(x + 1)^2", &fn::Ei), std::pair("exp(x)*ln(x)", &fn::Ei),
      std::pair("exp(1/x)", &fn::Ei), std::pair("exp(exp(x))", &fn::Ei), std::pair("sinh(x)/x", &fn::Ei),
      std::pair("x^a/(b + ln(x))", &fn::Ei), std::pair("1/ln(x)", &fn::li), std::pair("ln(ln(x))", &fn::li),
      std::pair("sin(x)/x", &fn::Si), std::pair("cos(a*x)^2/(x + 1)", &fn::Ci),
      std::pair("sin(x)/x^2", &fn::Ci));
  INFO(text);
  const auto answer = integral_of(text);
  REQUIRE(answer);
  CHECK(any_node(*answer, [wanted = function](const Expr& node) { return node.is(*wanted); }));
}

TEST_CASE("Integrals with no closed form are not found", "[risch]") {
  for (const char* text :
       {"x^x", "exp(x^3)", "ln(x)/(x + 1)", "exp(x)/ln(x)", "x/(exp(x) + 1)", "sin(sin(x))"})
    CHECK_FALSE(integral_of(text));
}
