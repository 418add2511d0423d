// Paths to a point: lines, curves such as `y = c*x^k`, and curves that hug a set on which a divisor is 0.

#include "algebra/limit/joint/methods.hpp"

#include "algebra/limit/approach.hpp"
#include "algebra/limit/germ.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/simplify/simplify.hpp"
#include "algebra/solve/formulas.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::asymptotic {
namespace {

using series::Undecided;

/// A value for each coordinate, in terms of one variable that grows.
using Path = std::vector<Expr>;

/// Stands for a distance that shrinks faster than every power.
constexpr std::int64_t exponential_weight = 0;

class Paths {
public:
  Paths(const Expr& formula, const Coordinates& coordinates) : formula_(formula), coordinates_(coordinates) {
    Range range = Range::positive();
    for (const Coordinate& coordinate : coordinates) {
      variables_.push_back(coordinate.variable);
      range.integer |= coordinate.variable.symbol().range.integer;
    }
    large_ = fresh_symbol("t", range);
  }

  /// Stops at the first path that passes the test.
  bool any(FunctionRef<bool(const Path&)> test) const {
    const std::size_t count = coordinates_.size();
    std::vector<Weights> all = balancing_weights(formula_, coordinates_);
    const std::vector<Path> lines = curves(all.front());
    for (std::size_t index = 0; index < count; ++index)
      for (const std::int64_t weight : {std::int64_t{2}, std::int64_t{3}, exponential_weight}) {
        Weights weights(count, 1);
        weights[index] = weight;
        if (std::find(all.begin(), all.end(), weights) == all.end())
          all.push_back(weights);
      }
    for (const Weights& weights : all)
      for (const Path& path : curves(weights))
        if (test(path))
          return true;
    return !large_.symbol().range.integer && any_near_zeros(lines, test);
  }

  /// Nothing if it is not found for all parameters. Throws NoValue, and MathError if there is none.
  std::optional<Expr> limit_along(const Path& path) const {
    constexpr std::uint64_t steps = 300'000;
    const auto moved = solving::if_defined([&] { return substitute(formula_, variables_, path); });
    if (!moved)
      throw NoValue{};
    return within_budget(steps, [&]() -> std::optional<Expr> {
      try {
        Parameters parameters;
        const Expr value = one_sided_limit(*moved, large_, infinity(), -1, parameters);
        return parameters.taken_as_nonzero().empty() ? std::optional(simplify(value)) : std::nullopt;
      } catch (const Undecided&) {
        return std::nullopt;
      }
    });
  }

private:
  bool moves(const Path& path) const {
    return std::any_of(path.begin(), path.end(),
                       [&](const Expr& value) { return depends_on(value, large_); });
  }

  std::vector<Expr> choices_for(const Coordinate& coordinate, std::int64_t weight, bool is_last) const {
    const Expr radius = weight == exponential_weight ? pow(2, -large_) : pow(large_, -weight);
    std::vector<Expr> choices;
    for (const int direction : coordinate.directions())
      choices.push_back(coordinate.at(direction * radius));
    if (coordinate.may_arrive)
      choices.push_back(coordinate.point);
    if (is_last)
      choices.push_back(coordinate.at(coordinate.directions().front() * radius / 2));
    return choices;
  }

  std::vector<Path> curves(const Weights& weights) const {
    constexpr std::size_t most = 120;
    std::vector<Path> paths(1);
    for (std::size_t index = 0; index < coordinates_.size(); ++index) {
      std::vector<Path> longer;
      for (const Expr& choice : choices_for(coordinates_[index], weights[index], index + 1 == weights.size()))
        for (const Path& path : paths)
          if (longer.size() < most)
            longer.emplace_back(path).push_back(choice);
      paths = longer;
    }
    std::erase_if(paths, [&](const Path& path) { return !moves(path); });
    return paths;
  }

  /// The sums that divide or that a condition compares, which may be 0 along a curve.
  std::vector<Expr> critical_sums() const {
    std::vector<Expr> sums;
    for_each_node(formula_, [&](const Expr& node) {
      Expr critical = node.is_power() && is_negative(node.exponent()) ? node.base() : 1;
      if (is_relation(node))
        critical = node.operand(0) - node.operand(1);
      const Expr factored = critical.is_sum() ? factor(critical) : 1;
      for (const Expr& part : factored.factors())
        if (part.base().is_sum() && !contains(sums, part.base()))
          sums.push_back(part.base());
    });
    return sums;
  }

  bool leads_to_point(const Coordinate& coordinate, const Expr& value) const {
    try {
      Parameters parameters;
      Asymptotics asymptotics(large_, parameters);
      const Expr germ = Germ(asymptotics).of(value);
      if (!asymptotics.is_real(germ) || !same_limit(asymptotics.limit(germ), coordinate.point) ||
          parameters.has_oscillators() || !parameters.taken_as_nonzero().empty())
        return false;
      return coordinate.point.is_infinite() || coordinate.side == Side::Both ||
             asymptotics.sign(germ - coordinate.point) == coordinate.directions().front();
    } catch (const Undecided&) {
      return false;
    } catch (const NoValue&) {
      return false;
    }
  }

  /// One coordinate leaves a line, so that a sum which is linear in it is 0 or very small.
  bool any_near_zeros(const std::vector<Path>& lines, FunctionRef<bool(const Path&)> test) const {
    std::vector<Path> tried;
    for (const Expr& critical : critical_sums())
      for (std::size_t index = 0; index < variables_.size(); ++index) {
        const auto line = as_linear(expand(critical), variables_[index]);
        for (const Expr& level : {Expr(0), pow(large_, -2), -pow(large_, -3), pow(large_, -6), exp(-large_)})
          for (Path path : line ? lines : std::vector<Path>()) {
            const auto value = solving::if_defined(
                [&] { return substitute((level - line->offset) / line->slope, variables_, path); });
            path[index] = 0;
            const bool others_move = moves(path);
            path[index] = value.value_or(0);
            if (!value || !others_move || std::find(tried.begin(), tried.end(), path) != tried.end())
              continue;
            if (leads_to_point(coordinates_[index], *value) && test(path))
              return true;
            tried.push_back(path);
          }
      }
    return false;
  }

  const Expr& formula_;
  const Coordinates& coordinates_;
  std::vector<Expr> variables_;
  Expr large_;
};

} // namespace

bool is_approachable(const Expr& formula, const Coordinates& coordinates) {
  const Paths paths(formula, coordinates);
  return paths.any([&](const Path& path) {
    try {
      paths.limit_along(path);
      return true;
    } catch (const NoValue&) {
      return false;
    }
  });
}

void compare_paths(const Expr& formula, const Coordinates& coordinates) {
  const Paths paths(formula, coordinates);
  std::vector<Expr> found;
  const auto differs = [&](const Path& path) {
    try {
      const auto value = paths.limit_along(path);
      if (!value || contains(found, *value))
        return false;
      found.push_back(*value);
      return std::any_of(found.begin(), found.end() - 1,
                         [&](const Expr& other) { return different_limits(other, *value); });
    } catch (const NoValue&) {
      return false;
    }
  };
  if (paths.any(differs))
    throw_undefined("There is no limit: two paths to this point give different ones.");
}

} // namespace flx::asymptotic
