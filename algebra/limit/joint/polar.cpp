// Every point near the goal is on a face of a box that shrinks to it: one distance is a power of the radius,
// and the others are such powers times something from -1 to 1. Those are oscillators, so a limit in the
// radius that is free of them is uniform.

#include "algebra/limit/joint/methods.hpp"

#include "algebra/limit/approach.hpp"
#include "algebra/limit/germ.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/simplify/simplify.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>
#include <numeric>

namespace flx::asymptotic {
namespace {

/// The power of each symbol in a term, counting a magnitude as its argument.
Weights degrees_of(const Expr& term, Operands symbols) {
  Weights degrees(symbols.size());
  for (const Expr& factor : term.factors()) {
    const Expr& base = factor.base().is(fn::abs) ? factor.base().operand(0) : factor.base();
    const auto* found = std::find(symbols.begin(), symbols.end(), base);
    if (found != symbols.end())
      degrees[found - symbols.begin()] += factor.exponent().to_int().value_or(0);
  }
  return degrees;
}

/// Weights that give the least pure power of each symbol one degree, and then those that balance two terms.
std::vector<Weights> weights_of_sum(const Expr& total, Operands symbols) {
  constexpr std::size_t most_terms = 8;
  constexpr std::int64_t highest_degree = 64;
  std::vector<Weights> terms;
  Weights pure(symbols.size());
  for (const Expr& term : total.operands().take(std::min(most_terms, total.operands().size()))) {
    const Weights degrees = degrees_of(term, symbols);
    if (std::any_of(degrees.begin(), degrees.end(),
                    [](std::int64_t d) { return std::abs(d) > highest_degree; }))
      continue;
    terms.push_back(degrees);
    const bool is_pure = std::count(degrees.begin(), degrees.end(), 0) + 1 == std::ssize(degrees);
    for (std::size_t index = 0; index < pure.size(); ++index)
      if (is_pure && degrees[index] > 0 && (pure[index] == 0 || degrees[index] < pure[index]))
        pure[index] = degrees[index];
  }
  std::int64_t common = 1;
  for (const std::int64_t degree : pure)
    common = std::min(std::lcm(common, std::max<std::int64_t>(degree, 1)), highest_degree * highest_degree);
  for (std::int64_t& degree : pure)
    degree = degree == 0 ? 1 : common / degree;
  std::vector<Weights> found{pure};
  for (const Weights& a : terms)
    for (const Weights& b : terms)
      if (symbols.size() == 2 && a[0] > b[0] && a[1] < b[1])
        found.push_back({b[1] - a[1], a[0] - b[0]});
  return found;
}

/// The face on which one coordinate leads. With `outward`, all go to infinity and the leader is the largest.
struct Face {
  std::size_t leader;
  int direction;
  bool outward;
};

/// Throws NoValue and Undecided.
Expr limit_on_face(const Expr& formula, const Coordinates& coordinates, const Weights& weights,
                   const Face& face) {
  Parameters parameters;
  const Expr large = fresh_symbol("t", Range::positive());
  std::vector<Expr> variables;
  std::vector<Expr> values;
  for (std::size_t index = 0; index < coordinates.size(); ++index) {
    const Coordinate& coordinate = coordinates[index];
    const std::vector<int> directions = coordinate.directions();
    const Expr share = index == face.leader
                           ? face.direction
                           : directions.front() * parameters.new_oscillator(
                                                      {.lower = Bound{directions.size() > 1 ? -1 : 0, true},
                                                       .upper = Bound{1, true}});
    variables.push_back(coordinate.variable);
    values.push_back(face.outward ? share * pow(large, weights[index])
                                  : coordinate.at(share * pow(large, -weights[index])));
  }
  Expr moved = substitute(formula, variables, values);
  // The reciprocal of an oscillator is unbounded, but may cancel.
  if (!face.outward && std::any_of(coordinates.begin(), coordinates.end(),
                                   [](const Coordinate& one) { return one.point.is_infinite(); }))
    moved = transform(moved, [](const Expr& node) { return node.is_sum() ? factor(node) : node; });
  Asymptotics asymptotics(large, parameters);
  Expr value = asymptotics.limit(Germ(asymptotics).of(moved));
  value = parameters.oscillates(value) ? simplify(value) : value;
  if (parameters.oscillates(value) || !parameters.taken_as_nonzero().empty())
    throw series::Undecided{};
  return value;
}

std::optional<Expr> limit_on_box(const Expr& formula, const Coordinates& coordinates, const Weights& weights,
                                 bool outward) {
  std::optional<Expr> common;
  for (std::size_t leader = 0; leader < coordinates.size(); ++leader)
    for (const int direction : coordinates[leader].directions()) {
      try {
        const Expr value = limit_on_face(formula, coordinates, weights, {leader, direction, outward});
        if (common && !same_limit(*common, value))
          return std::nullopt;
        common = value;
      } catch (const NoValue&) {
        // That speaks of directions in general, and there may be values in some.
        return std::nullopt;
      } catch (const series::Undecided&) {
        return std::nullopt;
      } catch (const MathError&) {
        return std::nullopt;
      }
    }
  return common;
}

} // namespace

std::vector<Weights> balancing_weights(const Expr& formula, const Coordinates& coordinates) {
  constexpr std::size_t most = 6;
  std::vector<Expr> variables;
  std::vector<Expr> distances;
  std::vector<Expr> values;
  for (const Coordinate& coordinate : coordinates) {
    variables.push_back(coordinate.variable);
    values.push_back(coordinate.at(distances.emplace_back(fresh_symbol("u"))));
  }
  std::vector<Weights> found{Weights(coordinates.size(), 1)};
  for_each_node(formula, [&](const Expr& node) {
    const Expr total = node.is_sum() && found.size() < most ? expand(substitute(node, variables, values)) : 0;
    if (!total.is_sum())
      return;
    for (Weights weights : weights_of_sum(total, distances)) {
      const std::int64_t common = std::accumulate(weights.begin(), weights.end(), std::int64_t{0},
                                                  std::gcd<std::int64_t, std::int64_t>);
      for (std::int64_t& weight : weights)
        weight /= common;
      if (found.size() < most && std::find(found.begin(), found.end(), weights) == found.end())
        found.push_back(weights);
    }
  });
  return found;
}

std::optional<Expr> uniform_limit(const Expr& formula, const Coordinates& coordinates) {
  constexpr std::uint64_t steps = 1'000'000;
  const bool all_grow = std::all_of(coordinates.begin(), coordinates.end(),
                                    [](const Coordinate& one) { return one.point.is_infinite(); });
  for (const Weights& weights : balancing_weights(formula, coordinates))
    for (const bool outward : {true, false})
      if (all_grow || !outward)
        if (auto value =
                within_budget(steps, [&] { return limit_on_box(formula, coordinates, weights, outward); }))
          return value;
  return std::nullopt;
}

} // namespace flx::asymptotic
