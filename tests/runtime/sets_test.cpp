#include "runtime/print/value.hpp"
#include "runtime/read/read.hpp"
#include "runtime/value/builtin.hpp"
#include "runtime/value/objects.hpp"
#include "tests/support/catch.hpp"

#include <cmath>
#include <functional>
#include <random>

namespace flx::test {
namespace {

struct Probe {
  const char* text;
  double value;
  bool rational;

  bool whole() const { return rational && value == std::floor(value); }
};

const Probe probes[] = {{"-3", -3, true},
                        {"-2", -2, true},
                        {"-3/2", -1.5, true},
                        {"-1", -1, true},
                        {"-sqrt(2)", -1.414, false},
                        {"0", 0, true},
                        {"1/2", 0.5, true},
                        {"1", 1, true},
                        {"sqrt(3)", 1.732, false},
                        {"2", 2, true},
                        {"5/2", 2.5, true},
                        {"pi", 3.142, false}};

/// A set, and a plain test of membership in it.
struct Modelled {
  Value set;
  std::function<bool(const Probe&)> holds;
};

Modelled random_set(std::mt19937& random, int depth) {
  if (depth > 0) {
    const Modelled a = random_set(random, depth - 1);
    const Modelled b = random_set(random, static_cast<int>(random() % depth));
    switch (random() % 3) {
    case 0:
      return {a.set + b.set, [=](const Probe& p) { return a.holds(p) || b.holds(p); }};
    case 1:
      return {a.set - b.set, [=](const Probe& p) { return a.holds(p) && !b.holds(p); }};
    default:
      return {operate(BinaryOperator::Meet, a.set, b.set),
              [=](const Probe& p) { return a.holds(p) && b.holds(p); }};
    }
  }
  const Probe end = probes[random() % std::size(probes)];
  const Value point = read_value(end.text);
  const auto where = [&](BinaryOperator order) {
    return set_builder({"x"}, {*find_builtin("dR")}, [=](Values x) { return operate(order, x[0], point); },
                       {});
  };
  const Modelled choices[] = {
      {*find_builtin("dN"), [](const Probe& p) { return p.whole() && p.value >= 0; }},
      {*find_builtin("dZ"), [](const Probe& p) { return p.whole(); }},
      {*find_builtin("dQ"), [](const Probe& p) { return p.rational; }},
      {*find_builtin("dQn"), [](const Probe& p) { return p.rational && p.value < 0; }},
      {*find_builtin("dC"), [](const Probe&) { return true; }},
      {braces({point}), [=](const Probe& p) { return p.value == end.value; }},
      {where(BinaryOperator::Less), [=](const Probe& p) { return p.value < end.value; }},
      {where(BinaryOperator::GreaterEqual), [=](const Probe& p) { return p.value >= end.value; }},
      {set_builder({"k"}, {*find_builtin("dZ")}, {}, [](Values k) { return Value(2) * k[0]; }),
       [](const Probe& p) { return p.whole() && std::fmod(p.value, 2) == 0; }},
  };
  return choices[random() % std::size(choices)];
}

} // namespace

TEST_CASE("unions, differences and intersections hold what their operands say") {
  std::mt19937 random(11);
  for (int round = 0; round < 300; ++round) {
    const Modelled modelled = random_set(random, 1 + round % 3);
    INFO(to_string(modelled.set));
    for (const Probe& probe : probes) {
      INFO(probe.text);
      CHECK(
          operate(BinaryOperator::In, read_value(probe.text), modelled.set).is(truth(modelled.holds(probe))));
    }
  }
}

TEST_CASE("a matrix times its inverse is the identity") {
  for (const char* text :
       {"[2 1 0 | 1 3 1 | 0 1 4]", "[0 1 | i 2]", "[a 1 | 2 b]", "[sqrt(2) 1 0 | 0 x 1 | 1 0 pi]"}) {
    const Value matrix = read_value(text);
    const auto power = [&](int exponent) { return operate(BinaryOperator::Power, matrix, exponent); };
    INFO(text);
    CHECK(operate(BinaryOperator::Equal, operate(BinaryOperator::Meet, matrix, power(-1)), power(0))
              .is(truth(true)));
  }
}

} // namespace flx::test
