#include "algebra/algebra.hpp"
#include "algebra/integrate/definite/definite.hpp"
#include "algebra/verify/numeric.hpp"
#include "algebra/verify/quadrature.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/reduce.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/formula.hpp"
#include "runtime/read/read.hpp"
#include "runtime/support/math_error.hpp"
#include "tests/support/catch.hpp"

#include <cmath>
#include <random>

using namespace flx;

namespace {

Expr integral(const char* integrand, const char* from, const char* to) {
  install_algebra();
  return fn::definite_integral(read_formula(integrand), symbol("x"), read_formula(from), read_formula(to));
}

bool is_closed(const Expr& value) {
  return !any_node(value, [](const Expr& node) { return node.is(fn::definite_integral); });
}

bool are_close(const Box& a, const Box& b) {
  return (a - b).is_finite() && abs(a - b).to_double() < 1e-10 * (1 + abs(a).to_double());
}

/// "infinity", "-infinity", "none", or the value to 12 digits.
std::string verdict(FunctionRef<Expr()> compute) {
  try {
    const Expr value = compute();
    return to_string(value.is_infinite() ? value : round_to_digits(value, 12).value_or(value));
  } catch (const MathError&) {
    return "none";
  }
}

struct Example {
  const char* integrand;
  const char* from;
  const char* to;
  const char* value;
};

class Problems {
public:
  int between(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }
  Expr bound() { return between(0, 2) == 0 ? between(-8, 8) * pi() / 2 : rational(between(-24, 24), 3); }

  /// Bounded, with kinks, steps, or an antiderivative that jumps.
  Expr bounded() {
    const Expr line = between(1, 3) * x + between(-4, 4);
    const Expr parabola = (x - between(-4, 4)) * (x - between(-4, 4)) - between(0, 2);
    const Expr wave = (between(0, 1) == 0 ? fn::sin : fn::cos)(between(1, 3) * x);
    const Expr forms[] = {fn::abs(parabola) * line,
                          fn::abs(wave) * line,
                          1 / (between(2, 5) + wave),
                          1 / (between(1, 4) + wave * wave),
                          wave / (between(2, 4) - wave),
                          fn::floor(line / 2) * exp(x / 4),
                          fn::max(parabola, line),
                          fn::sign(wave) * x * x,
                          exp(-fn::abs(line)) * x,
                          fn::abs(fn::abs(line) - 2),
                          fn::abs(wave - rational(1, 2)),
                          fn::choose(fn::less(parabola, 0), wave, line),
                          fn::modulo(between(2, 3), x) * wave,
                          (x * x + 1) / (pow(x, 4) + between(1, 3) * x * x + 1)};
    return forms[between(0, static_cast<int>(std::size(forms)) - 1)];
  }

  Expr x = symbol("x");

private:
  std::mt19937 random_{1854};
};

} // namespace

TEST_CASE("Exact values across kinks, steps and periods agree with quadrature of the whole", "[definite]") {
  install_algebra();
  Problems problems;
  for (int round = 0; round < 100; ++round) {
    const Expr integrand = problems.bounded();
    const Expr from = problems.bound();
    const Expr to = problems.bound();
    if (from == to)
      continue;
    INFO(to_string(integrand) << " from " << to_string(from) << " to " << to_string(to));
    const auto value = integrate_between(integrand, problems.x, from, to);
    REQUIRE(value);
    const Precision precision(50);
    const bool rises = is_positive(to - from);
    const auto bounds = verify::quadrature(integrand, problems.x, rises ? from : to, rises ? to : from);
    REQUIRE(bounds);
    const Precision finer(200);
    CHECK(are_close(verify::evaluate(rises ? *value : -*value), *bounds));
  }
}

TEST_CASE("A pole inside the interval diverges or converges as its order says", "[definite]") {
  install_algebra();
  Problems problems;
  const Expr& x = problems.x;
  for (int round = 0; round < 40; ++round) {
    const Expr pole = rational(problems.between(-6, 6), 2);
    const Expr from = pole - rational(problems.between(1, 6), 2);
    const Expr to = pole + rational(problems.between(1, 6), 2);
    const Expr weight = x * x + problems.between(1, 3);
    const Expr distance = round % 2 == 0 ? x - pole : fn::sin(x - pole);
    const int order = problems.between(1, 4);
    INFO(to_string(weight / pow(distance, order)) << " from " << to_string(from) << " to " << to_string(to));
    CHECK(verdict([&] { return fn::definite_integral(weight / pow(distance, order), x, from, to); }) ==
          (order % 2 == 0 ? "infinity" : "none"));
    const Expr mild =
        weight * (order == 1 ? fn::ln(fn::abs(x - pole)) : pow(fn::abs(x - pole), rational(-1, order)));
    const auto value = integrate_between(mild, x, from, to);
    const Precision precision(50);
    const auto left = verify::quadrature(mild, x, from, pole);
    const auto right = verify::quadrature(mild, x, pole, to);
    REQUIRE((value && left && right));
    CHECK(are_close(verify::evaluate(*value), *left + *right));
  }
}

TEST_CASE("The classic improper integrals have their exact values", "[definite]") {
  const Example examples[] = {
      {"exp(-x^2)*cos(2*x)", "0", "infinity", "sqrt(pi)/(2*euler)"},
      {"x^2*exp(x - x^2)", "-infinity", "infinity", "3*sqrt(pi)*exp(1/4)/4"},
      {"x^(1/3)*exp(-2*x)", "0", "infinity", "gamma(4/3)/2^(4/3)"},
      {"1/sqrt(1 - x^4)", "0", "1", "gamma(1/4)^2/(4*sqrt(2*pi))"},
      {"sqrt(tan(x))", "0", "pi/2", "pi/sqrt(2)"},
      {"ln(sin(x))", "0", "pi", "-pi*ln(2)"},
      {"1/(1 + x^5)", "0", "infinity", "pi/(5*sin(pi/5))"},
      {"ln(x)^2/(1 + x^2)", "0", "infinity", "pi^3/8"},
      {"sin(x)^3/x^3", "-infinity", "infinity", "3*pi/4"},
      {"sin(x^2)", "0", "infinity", "sqrt(pi/8)"},
      {"(exp(-x) - exp(-3*x))/x", "0", "infinity", "ln(3)"},
      {"x^3/(exp(x) - 1)", "0", "infinity", "pi^4/15"},
      {"ln(1 + x)/x", "0", "1", "pi^2/12"},
      {"x*sin(x)/(x^2 + 4)^2", "0", "infinity", "pi/(8*euler^2)"},
      {"sin(x)/(x*(x^2 + 1))", "-infinity", "infinity", "pi*(1 - 1/euler)"},
      {"x*sin(x)/(1 + cos(x)^2)", "0", "pi", "pi^2/4"},
      {"1/(1 + tan(x)^sqrt(2))", "0", "pi/2", "pi/4"},
      {"exp(-x)*|sin(x)|", "0", "infinity", "coth(pi/2)/2"},
      {"|sin(x)|", "0", "10^6*pi", "2*10^6"},
      {"cos(5*x/4 - 7/3)^3", "0", "1", "4*(sin(7/3) - sin(13/12))/5 - 4*(sin(7/3)^3 - sin(13/12)^3)/15"},
      {"sqrt(x)", "-1", "1", "2/3 + 2i/3"},
  };
  for (const Example& example : examples) {
    INFO(example.integrand);
    const Expr value = integral(example.integrand, example.from, example.to);
    CHECK(is_closed(value));
    CHECK(are_close(verify::evaluate(value), verify::evaluate(read_formula(example.value))));
  }
}

TEST_CASE("Divergence is proved, with or without an antiderivative", "[definite]") {
  const Example examples[] = {{"sec(x)^2", "pi", "0", "-infinity"},
                              {"sin(x)", "0", "infinity", "none"},
                              {"x/(1 + x^2)", "-infinity", "infinity", "none"},
                              {"1/ln(x)", "0", "2", "none"},
                              {"x^x/x", "0", "1", "infinity"},
                              {"sin(x)^2/x", "1", "infinity", "infinity"},
                              {"ln(x)", "-1", "1", "none"},
                              {"exp(x)*sin(3*x)", "0", "infinity", "none"},
                              {"1/(1 - x^2)^(5/2)", "0", "2", "none"},
                              {"exp(x^2)*tan(x)", "-2", "2", "none"},
                              {"1/sqrt(1 + x^3)^(1/2)", "0", "infinity", "infinity"}};
  for (const Example& example : examples) {
    INFO(example.integrand);
    CHECK(verdict([&] { return integral(example.integrand, example.from, example.to); }) == example.value);
  }
}

TEST_CASE("A value with a parameter holds for each sign of it", "[definite]") {
  const Example examples[] = {{"exp(-a*x)", "0", "infinity"},
                              {"x^a", "0", "1"},
                              {"1/x", "1", "a"},
                              {"1/x", "a", "2*a + 1"},
                              {"|x|", "-1", "a"},
                              {"1/(x + a)^2", "0", "1"},
                              {"sqrt(a^2 - x^2)", "-a", "a"},
                              {"|x - a|", "0", "1"},
                              {"sin(a*x)/x", "0", "infinity"},
                              {"1/(x^2 + a)", "0", "infinity"},
                              {"1/(1 + a*x^2)", "0", "1"},
                              {"1/(a + cos(x))", "0", "2*pi"},
                              {"cos(a*x)/(1 + x^2)", "-infinity", "infinity"},
                              {"x^(a - 1)/(1 + x)", "0", "infinity"}};
  for (const Example& example : examples) {
    const auto found = integrate_between(read_formula(example.integrand), symbol("x"),
                                         read_formula(example.from), read_formula(example.to));
    REQUIRE(found);
    const Expr& general = *found;
    for (const Expr& value :
         {rational(-7, 3), rational(-2, 3), rational(-1, 4), rational(1, 3), rational(5, 2)}) {
      INFO(example.integrand << " gave " << to_string(general) << ", at " << to_string(value));
      const auto at = [&](const char* text) { return substitute(read_formula(text), symbol("a"), value); };
      CHECK(verdict([&] { return substitute(general, symbol("a"), value); }) == verdict([&] {
              return fn::definite_integral(at(example.integrand), symbol("x"), at(example.from),
                                           at(example.to));
            }));
    }
  }
}

TEST_CASE("Integrals with no closed form have certified digits", "[definite]") {
  // The series of x^x integrates term by term.
  Rational series;
  for (std::int64_t n = 1; n < 60; ++n)
    series -= Rational(-n).pow(-n);
  CHECK(round_to_digits(integral("x^x", "0", "1"), 50) == round_to_digits(series, 50));
  const Example examples[] = {
      {"ln(1 + x)/(1 + x^2)", "0", "1", "pi*ln(2)/8"},
      {"sin(x)/(1 + x^2)", "0", "infinity", "(Ei(1)/euler - euler*Ei(-1))/2"},
      {"exp(-x^2 - 1/x^2)", "0", "infinity", "sqrt(pi)/(2*euler^2)"},
      {"x^2*exp(-x^3)", "10", "11", "(exp(-1000) - exp(-1331))/3"},
      {"1/sqrt(x^2 - 1)", "0", "1", "-i*pi/2"},
      {"x/tan(x)", "0", "pi/2", "pi*ln(2)/2"},
      {"ln(x)*ln(1 - x)/x", "0", "1", "zeta(3)"},
      {"(x - 1)/ln(x)/sqrt(x)", "0", "1", "ln(3)"},
  };
  for (const Example& example : examples) {
    INFO(example.integrand);
    const Expr held = hold(fn::definite_integral, {read_formula(example.integrand), symbol("x"),
                                                   read_formula(example.from), read_formula(example.to)});
    CHECK(round_to_digits(held, 20) == round_to_digits(read_formula(example.value), 20));
  }
}

TEST_CASE("Integrals follow Leibniz's rule and join end to end", "[definite]") {
  const Expr a = symbol("a");
  const Expr area = integral("(a*x)^x", "a", "a^2");
  const Expr step = rational(1, 100'000'000);
  const auto at = [&](const Expr& formula, const Expr& value) { return substitute(formula, a, value); };
  const Precision precision(100);
  CHECK(are_close(enclose(at(diff(area, a), 2)),
                  enclose((at(area, 2 + step) - at(area, 2 - step)) / (2 * step))));
  CHECK(diff(integral("x^x*floor(a*x)", "1", "2"), a).is(fn::derivative));
  CHECK(reduce(integral("x^x", "1", "a") + integral("x^x", "a", "b")) == integral("x^x", "1", "b"));
  CHECK(reduce(integral("x^x", "1", "a") - integral("x^x", "1", "b")) != integral("x^x", "1", "b"));
  CHECK(reduce(integral("x^x", "1", "a") + integral("x^(2*x)", "a", "b")).is_sum());
}
