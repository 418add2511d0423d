#include "algebra/algebra.hpp"
#include "algebra/limit/joint/joint.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/traverse.hpp"
#include "tests/algebra/sample_formulas.hpp"
#include "tests/support/catch.hpp"

#include <algorithm>

using namespace flx;
using namespace flx::test;

namespace {

const Expr x = symbol("x");

std::string limit_text(const Expr& formula, const Expr& variable, const Expr& point, Side side = Side::Both) {
  install_algebra();
  try {
    const auto value = limit(formula, variable, point, side);
    return value ? shown(*value) : "unknown";
  } catch (const MathError&) {
    return "none";
  }
}

/// The formula's value at a distance of `scale/10^digits` from the point, if it is known to many digits.
std::optional<Box> value_near(const Expr& formula, const Expr& point, Side side, std::int64_t digits,
                              const Rational& scale = Rational(7, 5)) {
  const Rational step = scale * Rational(10).pow(-digits) * (side == Side::Left ? -1 : 1);
  const Box value = value_at(formula, {x}, {point.is_infinite() ? -1 / step : point.number() + step});
  const bool is_sharp =
      value.is_finite() &&
      (Interval(1) + abs(value) - (value.re.width() + value.im.width()) * 1000).is_positive();
  return is_sharp ? std::optional(value) : std::nullopt;
}

/// Whether the values draw near to the limit; nothing if they cannot be computed.
std::optional<bool> values_approach(const Expr& formula, const Expr& point, Side side, const Expr& claimed) {
  const auto far = value_near(formula, point, side, 20);
  const auto near = value_near(formula, point, side, 200);
  if (!far || !near)
    return std::nullopt;
  if (claimed.is_infinite()) {
    const Box heading = enclose(substitute(claimed, infinity(), 1));
    return (*near / heading).re.is_positive() && (abs(*near) - abs(*far)).is_positive();
  }
  const Interval error = abs(*near - enclose(claimed));
  return (Interval(Rational(1, 1'000'000)) + abs(*far - enclose(claimed)) * Rational(9, 10) - error)
             .is_positive() ||
         (any_node(formula, [](const Expr& node) { return node.is(fn::ln); }) &&
          (abs(*far - enclose(claimed)) + Rational(1, 100) - error).is_positive());
}

bool values_scatter(const Expr& formula, const Expr& point, Side side) {
  std::vector<Box> values;
  for (std::int64_t digits = 20; digits < 50; ++digits)
    if (const auto value = value_near(formula, point, side, digits, Rational(digits, 13)))
      values.push_back(*value);
  return values.size() < 30 || std::any_of(values.begin(), values.end(), [&](const Box& value) {
           return (abs(value - values.front()) - Rational(1, 1'000'000)).is_positive();
         });
}

void check_random_limits(std::uint64_t seed, int count) {
  install_algebra();
  SampleFormulas samples(seed, {x, x, 1 / x, x + 1, x - 1, 1 + 1 / x},
                         {&fn::sin, &fn::cos, &fn::tan, &fn::ln, &fn::ln, &fn::abs, &fn::arctan, &fn::floor,
                          &fn::arcsin, &fn::tanh, &fn::erf, &fn::gamma, &fn::arcsinh});
  int confirmed = 0;
  int unknown = 0;
  for (int round = 0; round < count; ++round) {
    const Expr formula = samples.formula(3);
    const auto [point, side] = samples.one_of<std::pair<Expr, Side>>({{0, Side::Right},
                                                                      {0, Side::Left},
                                                                      {1, Side::Left},
                                                                      {infinity(), Side::Left},
                                                                      {-infinity(), Side::Right}});
    INFO(to_string(formula) << " at " << to_string(point) << (side == Side::Left ? "-" : "+"));
    std::optional<Expr> found;
    try {
      found = limit(formula, x, point, side);
    } catch (const MathError&) {
      const Precision precision(1000);
      // `floor(cos(x))` leaves its usual values too seldom for samples to show it.
      CHECK((values_scatter(formula, point, side) ||
             any_node(formula, [](const Expr& e) { return e.is(fn::floor); })));
      continue;
    }
    unknown += found ? 0 : 1;
    const Precision precision(4000);
    if (const auto approach = found ? values_approach(formula, point, side, *found) : std::nullopt) {
      INFO(to_string(*found));
      CHECK(*approach);
      ++confirmed;
    }
  }
  CHECK(confirmed > count / 2);
  CHECK(unknown < count / 10);
}

} // namespace

TEST_CASE("limits agree with values near the point", "[limit]") { check_random_limits(1, 300); }
TEST_CASE("many more limits agree with values near the point", "[.][long]") { check_random_limits(2, 4000); }

TEST_CASE("limits at infinity", "[limit]") {
  const std::pair<const char*, const char*> cases[] = {
      {"(3^x + 5^x)^(1/x)", "5"},
      {"exp(x)*(exp(1/x - exp(-x)) - exp(1/x))", "-1"},
      {"exp(exp(x - exp(-x))/(1 - 1/x)) - exp(exp(x))", "infinity"},
      {"exp(exp(exp(x)))/exp(exp(exp(x - exp(-exp(exp(x))))))", "1"},
      {"x*ln(x)*ln(x*exp(x) - x^2)^2/ln(ln(x^2 + 2*exp(exp(3*x^3*ln(x)))))", "1/3"},
      {"gamma(x + 1)/(x^x*exp(-x)*sqrt(x))", "sqrt(2*pi)"},
      {"gamma(x + 1)/gamma(x) - x", "0"},
      {"(gamma(x + 1/gamma(x)) - gamma(x))/ln(x)", "1"},
      {"(erf(x - exp(-exp(x))) - erf(x))*exp(exp(x))*exp(x^2)", "-2/sqrt(pi)"},
      {"(zeta(x) - 1)*2^x", "1"},
      {"li(x)*ln(x)/x", "1"},
      {"Si(x)", "pi/2"},
      {"x*(2 + sin(x))", "infinity"},
      {"sin(sqrt(x + 1)) - sin(sqrt(x))", "0"},
      {"exp(i*x)/x", "0"},
      {"(1 + a/x)^x", "euler^a"},
      {"(a*x + 1)/(b*x + 2)", "a/b"},
  };
  for (const auto& [formula, wanted] : cases)
    CHECK(limit_text(read_formula(formula), x, infinity()) == shown(wanted));
  CHECK(limit_text(read_formula("tan(x)/x"), x, infinity()) != "0");
  for (const char* formula : {"sin(x)", "x*(1 + sin(x))", "tan(x)", "x - floor(x)", "arcsin(x)"})
    CHECK(limit_text(read_formula(formula), x, infinity()) == "none");
}

TEST_CASE("limits at a point", "[limit]") {
  CHECK(limit_text(read_formula("(sin(tan(x)) - tan(sin(x)))/x^7"), x, 0) == "-1/30");
  CHECK(limit_text(read_formula("|x|/x"), x, 0) == "none");
  CHECK(limit_text(read_formula("|x|/x"), x, 0, Side::Left) == "-1");
  CHECK(limit_text(read_formula("x*ln(x)"), x, 0) == "0");
  CHECK(limit_text(read_formula("x*floor(1/x)"), x, 0) == "1");
  CHECK(limit_text(read_formula("floor(sin(x)/x)"), x, 0) == "0");
  CHECK(limit_text(read_formula("arccos(x)/sqrt(1 - x)"), x, 1) == "sqrt(2)");
  CHECK(limit_text(read_formula("arctan2(x, -1)"), x, 0, Side::Left) == "-pi");
  CHECK(limit_text(read_formula("(x^x - a^a)/(x - a)"), x, symbol("a")) == shown("a^a*(ln(a) + 1)"));
  CHECK(limit_text(read_formula("floor(x)"), x, symbol("a")) == "unknown");
}

TEST_CASE("a limit with a parameter is right for each of its values", "[limit]") {
  install_algebra();
  const Expr a = symbol("a");
  for (const char* text :
       {"exp(a*x)", "x^a*ln(x)", "x/(a*x^2 + x)", "arctan(a*x)", "(a*x^2 + x)/(x + 1)", "a^x",
        "sqrt(a^2*x^2 + x) - a*x", "x^a/(x^2 + 1)", "sin(a*x)/x", "(|a| - a)*x + 1", "a*sin(x)"}) {
    INFO(text);
    const Expr formula = read_formula(text);
    const auto general = limit(formula, x, infinity());
    REQUIRE(general);
    for (const Expr& value : std::vector<Expr>{-2, rational(-1, 2), 0, rational(1, 2), 1, 2, 3}) {
      INFO(to_string(value));
      std::string special = "none";
      try {
        special = shown(substitute(*general, a, value));
      } catch (const MathError&) {
        special = "none";
      }
      CHECK(special == limit_text(substitute(formula, a, value), x, infinity()));
    }
  }
}

TEST_CASE("a whole variable keeps to whole numbers", "[limit]") {
  const Expr n = fresh_symbol("n", {.integer = true});
  const std::pair<const char*, const char*> cases[] = {{"(-1)^x", "none"},
                                                       {"(-1/2)^x", "0"},
                                                       {"sin(x)", "none"},
                                                       {"x!/x^x", "0"},
                                                       {"x*sin(2*pi*x + 1/x)", "1"},
                                                       {"(1 + (-1)^x/x)^x", "none"},
                                                       {"sin(pi*sqrt(x^2 + 1))", "0"}};
  for (const auto& [formula, wanted] : cases)
    CHECK(limit_text(substitute(read_formula(formula), x, n), n, infinity()) == wanted);
}

TEST_CASE("A limit onto a branch cut is near the values beside it") {
  install_algebra();
  const Precision precision(256);
  const std::pair<const char*, const char*> cuts[] = {
      {"sqrt", "-4"},    {"ln", "-3"},      {"arcsin", "2"},    {"arccos", "-3"},   {"arctanh", "-2"},
      {"arccosh", "0"},  {"arccosh", "-2"}, {"arctan", "-2*i"}, {"arcsinh", "3*i"}, {"arccot", "2*i"},
      {"Ei", "-1"},      {"Ci", "-2"},      {"li", "1/2"},      {"li", "-2"},       {"arcsech", "2"},
      {"arccsc", "1/2"}, {"arccsch", "i/2"}};
  for (const auto& [name, point] : cuts)
    for (const char* step : {"(1 + i)*x", "x^2 - i*x^3", "i*x - x^2"})
      for (const Side side : {Side::Left, Side::Right}) {
        const std::string text = std::string(name) + "(" + point + " + " + step + ")";
        INFO(text << (side == Side::Left ? " from the left" : " from the right"));
        const Expr formula = read_formula(text);
        const auto value = limit(formula, x, 0, side);
        REQUIRE(value);
        const Box near = enclose(substitute(formula, x, rational(side == Side::Left ? -1 : 1, 100'000)));
        const Box gap = near - enclose(*value);
        CHECK((gap.is_finite() && abs(gap).to_double() < 1e-3));
      }
}

// Sertoz, "Continuity of multivariate rational functions", 2014.
TEST_CASE("A monomial over a sum of even powers has a limit just when its weighted degree exceeds 1") {
  install_algebra();
  const Expr y = symbol("y");
  for (const auto& [a, b] : {std::pair(2, 2), std::pair(2, 6), std::pair(6, 4)})
    for (int p = 0; p <= 4; ++p)
      for (int q = 0; q <= 3; ++q) {
        const Expr formula = pow(x - 1, p) * pow(y, q) / (pow(x - 1, a) + 3 * pow(y, b));
        INFO(shown(formula));
        const auto find = [&] { return joint_limit(formula, {{x, 1}, {y, 0}}); };
        if (p == 0 && q == 0)
          CHECK(find() == infinity());
        else if (p * b + q * a > a * b)
          CHECK(find() == 0);
        else
          CHECK_THROWS_AS(find(), MathError);
      }
}
