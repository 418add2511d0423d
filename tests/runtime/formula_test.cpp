#include "runtime/expr/derivative.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/reduce.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/formula.hpp"
#include "runtime/read/read.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_formula.hpp"

#include <cmath>
#include <random>

namespace flx::test {
namespace {

struct Sample {
  RandomFormula oracle;
  Expr formula;
  Rational x;
  Rational y;

  long double expected(long double step = 0) const { return oracle.at(x.to_double() + step, y.to_double()); }

  double value_of(const Expr& other) const {
    const Precision precision(128);
    const Box box = enclose(other, {symbol("x"), symbol("y")}, {Box(Interval(x)), Box(Interval(y))});
    return std::abs(box.im.to_double()) < 1e-20 ? box.re.to_double() : NAN;
  }
};

/// Formulas, each with a point of either sign where it is real.
template <class Check> void for_each_sample(const Check& check) {
  std::mt19937_64 random(7);
  int checked = 0;
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    const auto coordinate = [&] {
      return Rational(static_cast<std::int64_t>(random() % 1024) * 2 - 1023, 512);
    };
    Sample sample{RandomFormula(seed, 2 + static_cast<int>(seed % 9)), 0, coordinate(), coordinate()};
    if (std::isnan(sample.expected()))
      continue;
    INFO(sample.oracle.text() << " at " << sample.x.to_string() << ", " << sample.y.to_string());
    sample.formula = read_formula(sample.oracle.text());
    check(sample);
    ++checked;
  }
  CHECK(checked > 1500);
}

Approx near(long double value) { return Approx(static_cast<double>(value)).epsilon(1e-9).margin(1e-9); }

} // namespace

TEST_CASE("no constructor, reduction or substitution changes a value") {
  for_each_sample([](const Sample& sample) {
    CHECK(sample.value_of(sample.formula) == near(sample.expected()));
    CHECK(sample.value_of(reduce(sample.formula)) == near(sample.expected()));
    CHECK(sample.value_of(substitute(sample.formula, {symbol("x"), symbol("y")}, {sample.x, sample.y})) ==
          near(sample.expected()));
  });
}

TEST_CASE("printed text reads back to the same value") {
  for_each_sample([](const Sample& sample) {
    const std::string text = to_string(reduce(sample.formula));
    INFO(text);
    CHECK(sample.value_of(read_formula(text)) == near(sample.expected()));
  });
}

TEST_CASE("derivatives agree with differences") {
  for_each_sample([](const Sample& sample) {
    constexpr long double h = 1e-8L;
    const long double difference = (sample.expected(h) - sample.expected(-h)) / (2 * h);
    if (!std::isnan(difference))
      CHECK(sample.value_of(diff(sample.formula, symbol("x"))) ==
            Approx(static_cast<double>(difference)).epsilon(1e-5).margin(1e-5));
  });
}

TEST_CASE("a formula has one of the signs that are said to be possible") {
  for_each_sample([](const Sample& sample) {
    if (std::abs(sample.expected()) > 1e-9)
      CHECK((possible_signs(sample.formula) &
             (sample.expected() > 0 ? may_be::positive : may_be::negative)) != 0);
  });
}

TEST_CASE("rational arithmetic agrees with GMP on both sides of a machine word") {
  std::mt19937_64 random(3);
  const auto draw = [&] {
    return static_cast<std::int64_t>(random()) >> (random() % 4 == 0 ? 0 : random() % 64);
  };
  mpq_t a;
  mpq_t b;
  mpq_t result;
  mpq_inits(a, b, result, nullptr);
  for (int round = 0; round < 5000; ++round) {
    const Rational x(draw(), draw() | 1);
    const Rational y(draw() | 1, draw() | 1);
    x.to_gmp(a);
    y.to_gmp(b);
    const auto by_gmp = [&](void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr)) {
      operation(result, a, b);
      return Rational(result);
    };
    CHECK((x + y == by_gmp(mpq_add) && x - y == by_gmp(mpq_sub) && x * y == by_gmp(mpq_mul) &&
           x / y == by_gmp(mpq_div)));
    CHECK((x < y) == (mpq_cmp(a, b) < 0));
    CHECK(Rational::parse((x * y).to_string()) == x * y);
  }
  mpq_clears(a, b, result, nullptr);
}

TEST_CASE("a rational becomes the nearest double") {
  for (const char* text :
       {"0.1", "1e23", "9007199254740993", "2.2250738585072011e-308", "4.9e-324", "1.7976931348623157e308"})
    CHECK(Rational::parse(text)->to_double() == std::strtod(text, nullptr));
}

TEST_CASE("a deep graph costs what the graph costs") {
  const Expr x = symbol("x");
  Expr nested = x;
  for (int level = 0; level < 300; ++level)
    nested = nested * nested / 2 + exp(-nested * nested) / 4;
  std::size_t nodes = 0;
  for_each_node(diff(nested, x), [&](const Expr&) { ++nodes; });
  CHECK(tree_size(nested) == std::uint64_t{1} << 60);
  CHECK(nodes < 10'000);
}

} // namespace flx::test
