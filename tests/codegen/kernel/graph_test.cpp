// Putting constants for variables folds a graph at 192 bits, which makes it its own interpreter.

#include "codegen/kernel/differentiate/differentiate.hpp"
#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"
#include "codegen/kernel/passes/passes.hpp"
#include "codegen/kernel/print/literal.hpp"
#include "runtime/support/hash.hpp"
#include "tests/support/catch.hpp"

#include <algorithm>

using namespace flx;
using namespace flx::kernel;

namespace {

Nodes variables(Graph& graph, std::size_t count) {
  Nodes found;
  while (found.size() < count)
    found.push_back(graph.variable(Type::Real, "x"));
  return found;
}

/// Smooth nearly everywhere, with much sharing.
class RandomGraph {
public:
  explicit RandomGraph(std::uint64_t seed) : state_(seed), inputs(variables(graph, 1 + below(5))) {
    Nodes pool = inputs;
    for (std::size_t steps = 10 + below(30); steps > 0; --steps) {
      const Node a = pool[pool.size() - 1 - below(std::min<std::size_t>(pool.size(), 6))];
      const Node b = pool[below(pool.size())];
      pool.push_back(operation(a, b, pool[below(pool.size())]));
    }
    outputs.assign(pool.end() - static_cast<std::ptrdiff_t>(1 + below(4)), pool.end());
    for (std::size_t i = 0; i < inputs.size(); ++i)
      point.push_back(graph.constant({static_cast<std::int64_t>(below(2000)) - 1000, 1009}));
  }

  Nodes at(const Nodes& formulas) const { return substitute(formulas, inputs, point); }

  /// By central differences, in the layout of `jacobian`.
  Nodes differences(const Nodes& formulas) const {
    const Rational step = Rational(2).pow(-70);
    Nodes slopes(formulas.size() * inputs.size());
    for (std::size_t j = 0; j < inputs.size(); ++j) {
      Nodes above = point;
      Nodes below = point;
      above[j] = point[j] + step;
      below[j] = point[j] - step;
      above = substitute(formulas, inputs, above);
      below = substitute(formulas, inputs, below);
      for (std::size_t i = 0; i < formulas.size(); ++i)
        slopes[i * inputs.size() + j] = 1 / (2 * step) * (above[i] - below[i]);
    }
    return slopes;
  }

private:
  std::size_t below(std::size_t limit) { return (state_ = mix_hash(state_, 1)) % limit; }

  Node operation(Node a, Node b, Node c) {
    const Node positive = b * b + Rational(1, 3);
    switch (below(16)) {
    case 0:
    case 1:
      return a + b - c;
    case 2:
    case 3:
      return a * b * c;
    case 4:
      return a * b + a * c;
    case 5:
      return a / positive - c / positive;
    case 6:
      return apply(Math::Sin, a) * apply(Math::Cos, below(2) == 0 ? a : b);
    case 7:
      return power(positive, Rational(static_cast<std::int64_t>(below(13)) - 6, below(2) == 0 ? 2 : 3)) * a;
    case 8:
      return select(less(a, c + Rational(1, 7)), a * b, apply(Math::Tanh, c));
    case 9:
      return apply(Math::Sqrt, maximum(graph.constant(0), a - b + Rational(1, 11)));
    case 10:
      return 3 - a + Rational(1, 2) * (a * a) - power(a, 3) * positive;
    case 11:
      return apply(Math::Exp, apply(Math::Atan, a)) - 1;
    case 12:
      return apply(Math::Log, positive + 1) - (1 - apply(Math::Erf, a));
    case 13:
      return apply(Math::Atan2, a, positive) + apply(Math::Hypot, positive, c);
    case 14:
      return power(positive, apply(Math::Sin, a));
    default:
      return Rational(-3, 4) * apply(Math::Asinh, a);
    }
  }

  std::uint64_t state_;

public:
  Graph graph;
  Nodes inputs;
  Nodes outputs;
  Nodes point;
};

void require_close(const Nodes& found, const Nodes& expected) {
  REQUIRE(found.size() == expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    REQUIRE((found[i].is(Op::Constant) && expected[i].is(Op::Constant)));
    const double value = expected[i]->value.to_double();
    REQUIRE(found[i]->value.to_double() == Approx(value).epsilon(1e-13).margin(1e-16));
  }
}

std::size_t count(const Nodes& roots, bool (*test)(Node)) {
  const Nodes nodes = reachable(roots);
  return static_cast<std::size_t>(std::count_if(nodes.begin(), nodes.end(), test));
}

std::size_t operations(const Nodes& roots) {
  return count(roots, [](Node node) { return cost_of(node) > 0; });
}
std::size_t multiplications(const Nodes& roots) {
  return count(roots, [](Node node) { return node.is(Op::Multiply); });
}

} // namespace

TEST_CASE("derivatives of random graphs match differences, before and after the passes") {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const RandomGraph random(seed);
    const Nodes first = jacobian(random.outputs, random.inputs);
    require_close(random.at(first), random.differences(random.outputs));
    const Nodes second = hessian(random.outputs[0], random.inputs);
    require_close(random.at(second), random.differences(jacobian({random.outputs[0]}, random.inputs)));

    Nodes all = random.outputs;
    all.insert(all.end(), first.begin(), first.end());
    all.insert(all.end(), second.begin(), second.end());
    require_close(random.at(optimize(all)), random.at(all));
  }
}

TEST_CASE("a gradient costs at most four times its function") {
  Graph graph;
  const Nodes x = variables(graph, 600);
  Node product = graph.constant(1);
  Node chain = x[0];
  Node valley = graph.constant(0);
  for (std::size_t i = 1; i < x.size(); ++i) {
    product = product * x[i];
    chain = apply(Math::Sin, chain * x[i]) / (x[i - 1] + chain);
    valley = valley + 100 * power(x[i] - x[i - 1] * x[i - 1], 2) + power(1 - x[i - 1], 2);
  }
  for (const Node function : {product, chain, valley})
    CHECK(operations(optimize(jacobian({function}, x))) <= 4 * operations(optimize({function})));
}

TEST_CASE("a Hessian is symmetric and sparse by construction") {
  Graph graph;
  const Nodes x = variables(graph, 40);
  Node sum = graph.constant(0);
  for (std::size_t i = 1; i < x.size(); ++i)
    sum = sum + apply(Math::Exp, x[i] * x[i - 1]);
  const Nodes entries = hessian(sum, x);
  for (std::size_t row = 0; row < x.size(); ++row)
    for (std::size_t column = 0; column < row; ++column) {
      REQUIRE(entries[row * x.size() + column] == entries[column * x.size() + row]);
      REQUIRE(is_zero(entries[row * x.size() + column]) == (row - column > 1));
    }
}

TEST_CASE("the passes find their patterns") {
  Graph graph;
  const Nodes v = variables(graph, 5);
  const Node x = v[0];
  CHECK(multiplications(optimize({v[1] + v[2] * x + v[3] * power(x, 2) + v[4] * power(x, 3)})) == 3);
  CHECK(multiplications(optimize({power(x, 16)})) == 4);
  CHECK(multiplications(optimize({x * v[1] + v[2] * x - x * v[3]})) == 1);
  CHECK(multiplications(optimize({x * v[1] * v[2], v[2] * v[3] * x})) == 3);
  CHECK(count(optimize({v[1] / x, v[2] / x, v[3] / power(x, 2)}), [](Node n) { return n.is(Op::Divide); }) ==
        1);
  CHECK(count(optimize({apply(Math::Sin, x), apply(Math::Cos, -x)}),
              [](Node n) { return n.is(Op::Apply); }) == 1);
  CHECK(optimize({1 - apply(Math::Exp, x)})[0] == -apply(Math::Expm1, x));
  CHECK(optimize({apply(Math::Log, 1 - x)})[0] == apply(Math::Log1p, -x));

  // What could cancel, or is read to its last digit, stays as it is written.
  const Nodes kept{(x + v[1]) - x,         v[1] + v[2] + v[3],           v[3] + v[4] + v[1],
                   x / graph.constant(10), apply(Math::Floor, v[1] / x), apply(Math::Floor, v[2] / x)};
  CHECK(optimize(kept) == kept);
}

TEST_CASE("literals are rounded once") {
  CHECK(generic_literal(3) == "T(3)");
  CHECK(generic_literal({1, 10}) == "flx::number<T>(0.1L)");
  // Just above the midpoint of two doubles, and on it once rounded to a long double.
  const Rational tricky = 1 + Rational(2).pow(-53) + Rational(2).pow(-80);
  CHECK(generic_literal(tricky).starts_with("flx::number<T>(1.0f, 1.0000000000000002, "));
  CHECK(generic_literal(Rational(10).pow(400)) ==
        "flx::number<T>(flx::builtin_infinity<float>, flx::builtin_infinity<double>, 1e+400L)");
}
