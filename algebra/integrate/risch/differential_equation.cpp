// The denominator and the degree of y are bounded as in Bronstein, Symbolic Integration I, 6.1 to 6.3. Its
// coefficients are then found from the top, each by an equation one level down, as in Singer, "Liouvillian
// solutions of linear differential equations with Liouvillian coefficients" (1991). That covers the cases
// with and without cancellation alike.

#include "algebra/integrate/risch/differential_equation.hpp"

#include "algebra/poly/factor.hpp"
#include "algebra/poly/univariate.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

using Weights = std::vector<Fraction>;

/// The degree of 0, and its order with the sign changed.
constexpr std::int64_t far_below = -1'000'000'000;

Weights unit_weights(std::size_t count, std::size_t index) {
  Weights weights(count);
  weights[index] = 1;
  return weights;
}

std::vector<Solution> solve_algebraic(const Fraction& f, const std::vector<Fraction>& rights) {
  std::vector<Solution> solutions;
  solutions.reserve(rights.size());
  for (std::size_t index = 0; index < rights.size(); ++index)
    solutions.push_back({unit_weights(rights.size(), index), rights[index] / f});
  return solutions;
}

std::int64_t whole_or_none(const Fraction& value) {
  const auto number = value.to_number();
  return number ? number->to_int().value_or(far_below) : far_below;
}

/// The equation in the top generator `t` of its level.
class Equation {
public:
  Equation(const Tower& tower, std::size_t level, const Fraction& f, const std::vector<Fraction>& rights)
      : tower_(tower), below_(level - 1), top_(tower[level - 1]), t_(top_.symbol), f_(f), rights_(rights) {}

  std::vector<Solution> solve() {
    const Polynomial denominator = denominator_bound();
    const std::int64_t lowest = top_.grows_by_itself() ? -exponential_bound(-1) : 0;
    const std::int64_t highest = top_.grows_by_itself() ? exponential_bound(1) : primitive_bound();
    const std::int64_t degree = highest + denominator.degree(t_) - lowest;
    const Fraction unit = degree < 0 ? 1 : top_.value().pow(lowest) / denominator;
    clear_denominators(unit);
    require_zero(std::max<std::int64_t>(degree < 0 ? 0 : degree + lead() + 1, 0));
    for (std::int64_t power = degree; power >= 0; --power)
      find_coefficient(power);
    require_zero(0);
    std::vector<Solution> solutions;
    solutions.reserve(candidates_.size());
    for (const Candidate& candidate : candidates_)
      solutions.push_back({candidate.weights, candidate.q.in(t_)*unit});
    return solutions;
  }

private:
  /// Part of a solution of `a*q' + b*q = right`, with what is left of the right side.
  struct Candidate {
    Weights weights;
    Univariate q;
    Univariate rest;
  };

  Polynomial denominator_bound() const {
    std::vector<Fraction> all = rights_;
    all.push_back(f_);
    std::erase_if(all, [&](const Fraction& element) { return element.denominator().degree(t_) <= 0; });
    Polynomial bound = 1;
    for (const Polynomial& pole : tower_.possible_poles(all, 0)) {
      if (pole.degree(t_) <= 0)
        continue;
      const std::int64_t of_f = pole_order(f_, pole);
      std::int64_t order = 0;
      for (const Fraction& right : rights_)
        order = std::max(order, pole_order(right, pole) - std::max<std::int64_t>(of_f, 1));
      // At a simple pole of f with a whole residue, the poles of y' and f*y may cancel.
      if (of_f == 1)
        order = std::max(order, whole_or_none(modulo(f_ * pole / tower_.derivative(pole), pole, t_)));
      bound *= pole.pow(order);
    }
    return bound;
  }

  /// The element with `t` or `1/t` as its variable.
  Fraction facing(const Fraction& element, int side) const {
    return side > 0 || !element.has(t_) ? element : element.compose(t_, 1 / top_.value());
  }

  std::int64_t degree_of(const Fraction& element, int side = 1) const {
    if (element.is_zero())
      return far_below;
    const auto lowest_power = [&](const Polynomial& polynomial) {
      std::int64_t power = 0;
      while (polynomial.coefficient(t_, power).is_zero())
        ++power;
      return power;
    };
    return side > 0 ? element.degree(t_)
                    : lowest_power(element.denominator()) - lowest_power(element.numerator());
  }

  std::int64_t degree_of_rights(int side) const {
    std::int64_t degree = far_below;
    for (const Fraction& right : rights_)
      degree = std::max(degree, degree_of(right, side));
    return degree;
  }

  /// Of an element of degree 0 or less.
  Fraction at_infinity(const Fraction& element) const {
    if (degree_of(element) < 0)
      return 0;
    return {element.numerator().leading_coefficient(t_), element.denominator().leading_coefficient(t_)};
  }

  std::int64_t primitive_bound() const {
    const std::int64_t degree = degree_of_rights(1);
    if (degree_of(f_) > 0)
      return degree - degree_of(f_);
    const Fraction first = at_infinity(f_);
    if (!first.is_zero() && solve_parametric(tower_, below_, first, {}).empty())
      return degree;
    // The leading terms cancel, and the next ones do too at one degree at most.
    const Fraction second = at_infinity((f_ - first) * top_.value());
    if (second.is_zero())
      return std::max<std::int64_t>(degree + 1, 0);
    const auto both = solve_for_first(tower_, below_, 0, {second, top_.derivative});
    return std::max(degree + 1, both ? whole_or_none(both->weights[1]) : far_below);
  }

  /// On the degree of y in `t` (side 1) or in `1/t` (side -1).
  std::int64_t exponential_bound(int side) const {
    const std::int64_t degree = degree_of_rights(side);
    if (degree_of(f_, side) > 0)
      return degree - degree_of(f_, side);
    const Fraction first = at_infinity(facing(f_, side));
    if (first.is_zero())
      return std::max<std::int64_t>(degree, 0);
    const auto powers = tower_.as_logarithmic_derivative(-first, below_ + 1);
    if (!powers)
      return degree;
    Rational cancelling;
    for (const RationalPower& power : *powers)
      if (power.base == top_.value())
        cancelling = power.exponent * side;
    return std::max(degree, whole_or_none(cancelling));
  }

  /// Puts `y = unit*q`, for a polynomial `q`.
  void clear_denominators(const Fraction& unit) {
    const Fraction coefficient = f_ + tower_.logarithmic_derivative(unit);
    std::vector<Fraction> rights;
    Polynomial common = coefficient.denominator();
    for (const Fraction& right : rights_) {
      rights.push_back(right / unit);
      if (rights.back().denominator().degree(t_) > 0)
        common = lcm(common, rights.back().denominator());
    }
    common = common.primitive_part(t_);
    a_ = Univariate(common, t_);
    b_ = without_poles(coefficient * common, t_);
    for (std::size_t index = 0; index < rights.size(); ++index)
      candidates_.push_back(
          {unit_weights(rights.size(), index), 0, without_poles(rights[index] * common, t_)});
  }

  std::int64_t lead() const { return std::max(a_.degree(), b_.degree()); }

  Candidate combined(const Weights& weights) const {
    Candidate total{Weights(rights_.size())};
    for (std::size_t index = 0; index < weights.size(); ++index) {
      if (weights[index].is_zero())
        continue;
      const Candidate& part = candidates_[index];
      for (std::size_t right = 0; right < rights_.size(); ++right)
        total.weights[right] += weights[index] * part.weights[right];
      total.q += weights[index] * part.q;
      total.rest += weights[index] * part.rest;
    }
    return total;
  }

  std::vector<Fraction> rests_at(std::int64_t power) const {
    std::vector<Fraction> coefficients;
    coefficients.reserve(candidates_.size());
    for (const Candidate& candidate : candidates_)
      coefficients.push_back(candidate.rest[power]);
    return coefficients;
  }

  /// Keeps the combinations whose rest has no term of this degree or more.
  void require_zero(std::int64_t from_power) {
    std::int64_t degree = -1;
    for (const Candidate& candidate : candidates_)
      degree = std::max(degree, candidate.rest.degree());
    for (std::int64_t power = degree; power >= from_power && !candidates_.empty(); --power) {
      std::vector<Candidate> kept;
      for (const Weights& weights : tower_.constant_relations({rests_at(power)}, candidates_.size()))
        kept.push_back(combined(weights));
      candidates_ = std::move(kept);
    }
  }

  std::vector<Solution> coefficients_at(std::int64_t power) const {
    const Fraction alpha = a_[lead()];
    const Fraction beta = b_[lead()];
    std::vector<Fraction> rights = rests_at(power + lead());
    if (alpha.is_zero())
      return solve_algebraic(beta, rights);
    for (Fraction& right : rights)
      right /= alpha;
    const Fraction own_rate = top_.grows_by_itself() ? top_.rate() * power : 0;
    return solve_parametric(tower_, below_, beta / alpha + own_rate, rights);
  }

  void find_coefficient(std::int64_t power) {
    spend(100);
    std::vector<Candidate> kept;
    for (const Solution& solution : coefficients_at(power)) {
      Candidate& candidate = kept.emplace_back(combined(solution.weights));
      if (solution.y.is_zero())
        continue;
      const Univariate term = Univariate::monomial(solution.y, power);
      const Univariate slope = Univariate::monomial(tower_.derivative(solution.y), power) +
                               term.derivative() * Univariate(top_.derivative, t_);
      candidate.q += term;
      candidate.rest -= a_ * slope + b_ * term;
    }
    candidates_ = std::move(kept);
  }

  const Tower& tower_;
  std::size_t below_;
  const Generator& top_;
  const Expr& t_;
  const Fraction& f_;
  const std::vector<Fraction>& rights_;
  Univariate a_;
  Univariate b_;
  std::vector<Candidate> candidates_;
};

} // namespace

std::vector<Solution> solve_parametric(const Tower& tower, std::size_t level, const Fraction& f,
                                       const std::vector<Fraction>& rights) {
  if (level > 0)
    return Equation(tower, level, f, rights).solve();
  if (!f.is_zero())
    return solve_algebraic(f, rights);
  std::vector<Solution> solutions{{Weights(rights.size()), 1}};
  for (const Weights& weights : tower.constant_relations({rights}, rights.size()))
    solutions.push_back({weights, 0});
  return solutions;
}

std::optional<Solution> solve_for_first(const Tower& tower, std::size_t level, const Fraction& f,
                                        const std::vector<Fraction>& rights) {
  for (Solution& solution : solve_parametric(tower, level, f, rights)) {
    const Fraction scale = solution.weights.front();
    if (scale.is_zero())
      continue;
    for (Fraction& weight : solution.weights)
      weight /= scale;
    solution.y /= scale;
    return solution;
  }
  return std::nullopt;
}

} // namespace flx::integration
