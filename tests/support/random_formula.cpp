#include "tests/support/random_formula.hpp"

#include <fmt/format.h>

#include <cmath>
#include <random>

namespace flx::test {
namespace {

using Real = long double;

struct Part {
  std::string text;
  Real value;
};

struct Operation {
  const char* pattern;
  bool binary;
  Real (*value)(Real, Real);
};

Real away_from_zero(Real x) { return std::abs(x) < 1e-3 ? NAN : x; }
Real inside_unit(Real x) { return std::abs(x) > 0.999 ? NAN : x; }

constexpr Operation operations[] = {
    {"({} + {})", true, [](Real a, Real b) { return a + b; }},
    {"({} - {})", true, [](Real a, Real b) { return a - b; }},
    {"({}*{})", true, [](Real a, Real b) { return a * b; }},
    {"({}*{})", true, [](Real a, Real b) { return a * b; }},
    {"({}/{})", true, [](Real a, Real b) { return a / away_from_zero(b); }},
    {"pow({}, {})", true, [](Real a, Real b) { return a > 1e-3 && !std::isnan(b) ? std::pow(a, b) : NAN; }},
    {"max({}, {})", true, [](Real a, Real b) { return (a + b + std::abs(away_from_zero(a - b))) / 2; }},
    {"(-{})", false, [](Real a, Real) { return -a; }},
    {"({}^2)", false, [](Real a, Real) { return a * a; }},
    {"({}^-3)", false, [](Real a, Real) { return 1 / (a * a * away_from_zero(a)); }},
    {"(|{}|)", false, [](Real a, Real) { return std::abs(away_from_zero(a)); }},
    {"sqrt({})", false, [](Real a, Real) { return std::sqrt(away_from_zero(a)); }},
    {"root(3, {})", false, [](Real a, Real) { return std::cbrt(away_from_zero(a)); }},
    {"exp({})", false, [](Real a, Real) { return std::exp(a); }},
    {"ln({})", false, [](Real a, Real) { return std::log(away_from_zero(a)); }},
    {"log(2, {})", false, [](Real a, Real) { return std::log2(away_from_zero(a)); }},
    {"sin({})", false, [](Real a, Real) { return std::sin(a); }},
    {"cos({})", false, [](Real a, Real) { return std::cos(a); }},
    {"tan({})", false, [](Real a, Real) { return std::sin(a) / away_from_zero(std::cos(a)); }},
    {"csc({})", false, [](Real a, Real) { return 1 / away_from_zero(std::sin(a)); }},
    {"arcsin({})", false, [](Real a, Real) { return std::asin(inside_unit(a)); }},
    {"arcsec({})", false, [](Real a, Real) { return std::acos(inside_unit(1 / a)); }},
    {"arctan({})", false, [](Real a, Real) { return std::atan(a); }},
    {"arccot({})", false, [](Real a, Real) { return std::atan2(1.0L, a); }},
    {"tanh({})", false, [](Real a, Real) { return std::tanh(a); }},
    {"cosh({})", false, [](Real a, Real) { return std::cosh(a); }},
    {"arcsinh({})", false, [](Real a, Real) { return std::asinh(a); }},
    {"arctanh({})", false, [](Real a, Real) { return std::atanh(inside_unit(a)); }},
    {"erf({})", false, [](Real a, Real) { return std::erf(a); }},
    {"gamma({})", false, [](Real a, Real) { return a > 1e-3 ? std::tgamma(a) : NAN; }},
};

Part grow(std::mt19937_64& random, int size, Real x, Real y) {
  if (size <= 1) {
    const Part leaves[] = {{"x", x},
                           {"x", x},
                           {"x", x},
                           {"y", y},
                           {"y", y},
                           {"1", 1},
                           {"2", 2},
                           {"3", 3},
                           {"0.5", 0.5L},
                           {"(2/3)", 2.0L / 3},
                           {"pi", std::acos(-1.0L)}};
    return leaves[random() % std::size(leaves)];
  }
  // Half of all draws are among the first seven, so that formulas branch.
  const Operation& operation = operations[random() % (random() % 2 == 0 ? 7 : std::size(operations))];
  const int left_size = operation.binary ? 1 + static_cast<int>(random() % (size - 1)) : size - 1;
  const Part a = grow(random, left_size, x, y);
  const Part b = operation.binary ? grow(random, size - left_size, x, y) : Part{};
  const Real value = operation.value(a.value, b.value);
  return {fmt::format(fmt::runtime(operation.pattern), a.text, b.text), std::abs(value) < 1e4 ? value : NAN};
}

} // namespace

std::string RandomFormula::text() const {
  std::mt19937_64 random(seed_);
  return grow(random, size_, 0, 0).text;
}

long double RandomFormula::at(long double x, long double y) const {
  std::mt19937_64 random(seed_);
  return grow(random, size_, x, y).value;
}

} // namespace flx::test
