#include "algebra/algebra.hpp"
#include "algebra/integrate/answer/check.hpp"
#include "algebra/integrate/integrate.hpp"
#include "algebra/verify/numeric.hpp"
#include "algebra/verify/quadrature.hpp"
#include "runtime/expr/reduce.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/formula.hpp"
#include "runtime/read/read.hpp"
#include "tests/support/catch.hpp"

#include <random>

using namespace flx;

namespace {

Expr x() { return symbol("x"); }

Expr antiderivative_of(const Expr& integrand) {
  install_algebra();
  const auto answer = integrate(integrand, x());
  REQUIRE(answer);
  return reduce(*answer);
}

/// The answer's rise must be Arb's integral, so it has values at the ends and no jump between them.
void check_rise(const Expr& integrand, const Expr& answer, const Expr& from, const Expr& to) {
  INFO(to_string(answer) << " from " << to_string(from) << " to " << to_string(to));
  std::optional<Box> area;
  {
    const Precision rough(48);
    area = verify::quadrature(integrand, x(), from, to);
  }
  REQUIRE(area);
  const Precision fine(256);
  const Box rise =
      verify::evaluate(substitute(answer, x(), to)) - verify::evaluate(substitute(answer, x(), from));
  REQUIRE(rise.is_finite());
  CHECK(abs(rise - *area).to_double() < 1e-8 * (1 + abs(*area).to_double()));
}

struct Problem {
  const char* integrand;
  const char* from;
  const char* to;
};

void check_problem(const std::string& text, const Problem& problem) {
  INFO(text);
  const Expr integrand = read_formula(text);
  check_rise(integrand, antiderivative_of(integrand), read_formula(problem.from), read_formula(problem.to));
}

/// Each `#` becomes a number from 1 to 4.
std::string filled(std::string text, std::mt19937& generator) {
  for (char& character : text)
    character = character == '#' ? static_cast<char>('1' + generator() % 4) : character;
  return text;
}

} // namespace

TEST_CASE("simple integrals get the textbook's answers") {
  const std::pair<const char*, const char*> cases[] = {
      {"x^2 + 1", "x^3/3 + x"},           {"1/x", "ln(|x|)"},
      {"x^n", "x^(n + 1)/(n + 1)"},       {"x/(x^2 + 1)", "ln(x^2 + 1)/2"},
      {"1/(x^2 + a^2)", "arctan(x/a)/a"}, {"1/sqrt(a^2 - x^2)", "arcsin(x/|a|)"},
      {"sqrt(x^2)", "x*|x|/2"},           {"x*cos(x)", "x*sin(x) + cos(x)"},
      {"ln(x)", "x*ln(x) - x"},           {"tan(x)", "-ln(|cos(x)|)"},
      {"sin(x)^2", "x/2 - sin(2*x)/4"},   {"x*(x + 1)^1000", "(x + 1)^1002/1002 - (x + 1)^1001/1001"},
      {"1/(x + i)", "ln(x + i)"},
  };
  for (const auto& [integrand, answer] : cases)
    CHECK(to_string(antiderivative_of(read_formula(integrand))) == answer);
}

TEST_CASE("random members of each family agree with quadrature") {
  const Problem families[] = {
      {"(x^# - #)/((x^2 + x + #)^#*(x + 9)^#)", "-3", "2"},
      {"(x^# + #)/(#*x^4 + #)", "-3", "2"},
      {"x^#/(x^6 + x^3 + #)", "-3", "2"},
      {"x^#/(x^3 + #*x + 40)", "-2", "2"},
      {"(x + #)^#/(x - #)^#/x", "-5", "-1"},
      {"x^#*(#*x + 9)^(#/3)", "-2", "1"},
      {"(# - x)^(1/2 - #)*(x + 5)^(1/2)/(x - 7)^#", "-4", "1/2"},
      {"x^#*sqrt(x^2 - #)/(x - 1)", "-6", "-3"},
      {"(x + #)/((x^2 + x + #)*sqrt(#*x^2 + 1))", "-3", "2"},
      {"x^#*sqrt(#*x^4 + x^2)", "-3", "-1"},
      {"sin(x)^#*cos(#*x)^#", "-4", "5"},
      {"cos(x)^#/(5 + #*sin(x))^#", "-1", "1"},
      {"1/(7 + #*cos(x) + #*sin(x))", "-7", "8"},
      {"1/(# + #*cos(x)^2)", "-7", "8"},
      {"tan(x)^#*sqrt(# + tan(x))", "-1/2", "1"},
      {"sec(x)^#*tan(x)*sqrt(# + #*tan(x)^2)", "2", "4"},
      {"sinh(x)^#/(# + cosh(x))", "-2", "1"},
      {"x^#*euler^(#*x)*sin(#*x + 1)^2", "-2", "1"},
      {"euler^(#*x)/(# + euler^x)^#", "-2", "1"},
      {"x^#*ln(#*x^2 + 1)", "-2", "1"},
      {"x^#*arcsin(x/5)^#", "-4", "1"},
      {"x^#*arcsec(#*x)", "-4", "-2"},
      {"|x^2 - #^2|*(x + #)", "-9/2", "11/2"},
      {"|x - #|*euler^x", "-1/2", "11/2"},
      {"|sin(#*x + #)|^3", "-4", "5"},
  };
  std::mt19937 generator(6);
  for (const Problem& family : families)
    for (int round = 0; round < 3; ++round)
      check_problem(filled(family.integrand, generator), family);
}

TEST_CASE("rarer methods agree with quadrature") {
  const Problem problems[] = {
      {"(3*x^2 + 1)/((x^3 + x)^2 + 2)", "-3", "3"},
      {"1/(x^7 + 1)", "0", "3"},
      {"1/(x^4 + x + 1)", "-3", "3"},
      {"1/(x^5 + x + 3)", "-1", "3"},
      {"1/(x*(8 + x^3)^(1/3))", "-3/2", "-1/2"},
      {"(x^2 - 2)/((x^2 + 2)*sqrt(x^4 + 4))", "-3", "3"},
      {"(x - 2)/((x + 4)*sqrt(x^3 - 8))", "3", "5"},
      {"1/((x + 2)*(8 - x^3)^(1/3))", "-1", "1"},
      {"sqrt(2 + sqrt(x + 3))", "-2", "3"},
      {"euler^(3*arctanh(x))*x", "-1/2", "1/2"},
      {"sin(x)*|sin(x)|", "-4", "7"},
      {"if(x < 1, cos(x), 1/x)", "-1", "3"},
      {"3^x/sqrt(1 + 9^(x + 1))", "-1", "2"},
      {"floor(x)", "-3/2", "7/2"},
  };
  for (const Problem& problem : problems)
    check_problem(problem.integrand, problem);
}

TEST_CASE("an answer has values at the quarter turns where its integrand has") {
  const Problem families[] = {
      {"x^#*euler^(#*x)*sin(2*x)", "-pi/4", "3*pi/4"},
      {"x*euler^(#*x)*(# + sin(2*x))*cos(x)", "-pi/2", "pi/2"},
      {"#/(1 + cos(x))", "0", "pi/2"},
      {"#/(1 + sin(x))", "0", "pi/2"},
      {"1/(5 + #*sin(x))", "-pi/2", "5*pi/2"},
      {"1/(#*cos(x) + #*sin(x))^2", "0", "pi/2"},
      {"1/(1 + 2*cos(x))", "5*pi/6", "pi"},
  };
  std::mt19937 generator(7);
  for (const Problem& family : families)
    for (int round = 0; round < 3; ++round)
      check_problem(filled(family.integrand, generator), family);
}

TEST_CASE("an answer holds for parameters of either sign") {
  const char* const integrands[] = {
      "1/(a - b*x^2)",       "1/(a + b*x^3)",           "1/(a + x + b*x^2)^2",       "sqrt(a^2 - b*x^2)",
      "1/sqrt(a^2 + b*x^2)", "sqrt(a^2 + b*x)/(x + 1)", "1/(a + b*cos(x))",          "x*euler^(a*x)*cos(b*x)",
      "x*arctan(a*x + b)",   "ln(a^2 + b*x^2)",         "sqrt((a*x + b)^2)/(x + 2)",
  };
  const std::vector<Expr> parameters{symbol("a"), symbol("b")};
  for (const char* text : integrands) {
    INFO(text);
    const Expr integrand = read_formula(text);
    const Expr answer = antiderivative_of(integrand);
    for (const int a : {3, -3})
      for (const int b : {2, -2})
        check_rise(substitute(integrand, parameters, {a, b}), substitute(answer, parameters, {a, b}),
                   rational(-1, 2), rational(1, 3));
  }
}

TEST_CASE("what has no closed form is not answered") {
  install_algebra();
  for (const char* text :
       {"x^x", "x*tan(x)", "1/sqrt(1 + x^3)", "sqrt(sin(x))", "arctan(x)/x", "1/(x^5 + x + a)"})
    CHECK(!integrate(read_formula(text), x()));
}

TEST_CASE("the check refuses an answer that is wrong anywhere") {
  const auto accepts = [](const char* integrand, const char* answer) {
    return integration::is_antiderivative(read_formula(answer),
                                          integration::Domain(read_formula(integrand), x()));
  };
  CHECK(accepts("|x|", "x*|x|/2"));
  CHECK(!accepts("|x|", "x^2/2"));
  CHECK(!accepts("1/x", "ln(x)"));
  CHECK(!accepts("1/(1 - x^2)", "arctanh(x)"));
  CHECK(!accepts("1/sqrt(a^2 - x^2)", "arcsin(x/a)"));
  CHECK(!accepts("cos(x)", "sin(x) + x/10^20"));
}

TEST_CASE("the working names each method and substitution") {
  install_algebra();
  const auto working = integrate_in_steps(read_formula("x*euler^(x^2) + 1/(x^2 - 1) + cos(sqrt(x))"), x());
  REQUIRE(working);
  CHECK(working->method == "linearity");
  REQUIRE(working->parts.size() == 3);
  for (const IntegrationStep& part : working->parts) {
    CHECK(integration::is_antiderivative(part.antiderivative, integration::Domain(part.integrand, x())));
    if (part.integrand == read_formula("cos(sqrt(x))")) {
      CHECK(part.method == "substitution");
      REQUIRE(part.substitutions.size() == 1);
      CHECK(part.substitutions.front().second == sqrt(x()));
      CHECK(part.parts.front().variable == part.substitutions.front().first);
    }
  }
}
