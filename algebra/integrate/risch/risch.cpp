// Bronstein, Symbolic Integration I, chapter 5.

#include "algebra/integrate/risch/risch.hpp"

#include "algebra/integrate/risch/differential_equation.hpp"
#include "algebra/integrate/risch/extension.hpp"
#include "algebra/integrate/special/exponential_integrals.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/poly/convert.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

/// `a/b` of least degree that is congruent to `value`, by Euclid's algorithm stopped half way.
Fraction reconstructed(const Fraction& value, const Polynomial& modulus, const Expr& t) {
  std::pair<Univariate, Univariate> remainders{Univariate(modulus, t), Univariate(value, t)};
  std::pair<Univariate, Univariate> multipliers{0, 1};
  while (2 * remainders.second.degree() > modulus.degree(t)) {
    const Division step = divide(remainders.first, remainders.second);
    remainders = {remainders.second, step.remainder};
    multipliers = {multipliers.second, multipliers.first - step.quotient * multipliers.second};
  }
  return remainders.second.in(t) / multipliers.second.in(t);
}

/// Integrates an element one level at a time, each leaving a rest for the level below.
class Integration {
public:
  Integration(const Tower& tower, const Fraction& integrand, Pipeline& pipeline)
      : tower_(tower), pipeline_(pipeline), rest_(integrand) {}

  std::optional<Expr> result() {
    for (std::size_t level = tower_.level_of(rest_); level > 1; level = tower_.level_of(rest_)) {
      const Generator& top = tower_[level - 1];
      for (const Polynomial& pole : tower_.possible_poles({rest_}, 0))
        if (pole.degree(top.symbol) > 0)
          remove_pole(pole, top);
      if (top.grows_by_itself())
        remove_exponential_terms(level);
      else
        remove_primitive_terms(level);
    }
    if (!set_aside_.is_zero()) {
      const auto special = in_exponential_integrals(tower_, set_aside_);
      if (!special)
        return std::nullopt;
      in_field_ += special->in_field;
      terms_.push_back(special->outside);
    }
    if (!rest_.is_zero() && !add_rational_integral(rest_, tower_[0]))
      return std::nullopt;
    return tower_.formula(in_field_) + sum(terms_);
  }

private:
  void take(const Fraction& antiderivative) {
    in_field_ += antiderivative;
    rest_ -= tower_.derivative(antiderivative);
  }

  void set_aside(const Fraction& part) {
    set_aside_ += part;
    rest_ -= part;
  }

  bool add_rational_integral(const Fraction& integrand, const Generator& variable) {
    const auto integral = pipeline_.integrate(integrand.factored(), variable.symbol);
    if (integral)
      terms_.push_back(tower_.restored(*integral));
    return integral.has_value();
  }

  /// Hermite's reduction, and then the residue criterion.
  void remove_pole(const Polynomial& pole, const Generator& top) {
    const Fraction slope = tower_.derivative(pole);
    const auto leading_part = [&](std::int64_t order) {
      return modulo(rest_ * pole.pow(order) / slope, pole, top.symbol);
    };
    for (std::int64_t order = pole_order(rest_, pole); order > 1; --order)
      take(leading_part(order) / (pole.pow(order - 1) * (1 - order)));
    const Fraction residue = leading_part(1);
    if (tower_.is_constant(residue)) {
      add_logarithm(residue, pole);
    } else if (!add_rational_part(residue, pole, top) &&
               !add_conjugate_logarithms(residue, pole, top.symbol)) {
      set_aside(modulo(rest_ * pole, pole, top.symbol) / pole);
    }
  }

  void add_logarithm(const Fraction& residue, const Polynomial& pole) {
    if (residue.is_zero())
      return;
    // A power of an exponential may stand inside the logarithm or outside: whichever leaves less.
    Fraction argument = pole;
    rest_ -= residue * tower_.logarithmic_derivative(pole);
    for (const Generator& generator : tower_.generators()) {
      const std::int64_t degree =
          generator.kind == Generator::Kind::Exponential ? pole.degree(generator.symbol) : 0;
      const Fraction other = degree > 0 ? rest_ + residue * degree * generator.rate() : rest_;
      if (other.numerator().term_count() < rest_.numerator().term_count()) {
        rest_ = other;
        argument /= generator.value().pow(degree);
      }
    }
    terms_.push_back(tower_.formula(residue) * formal_ln(tower_.formula(argument)));
  }

  /// Where the pole and its residue hold no other generator, this part is a rational function's integral.
  bool add_rational_part(const Fraction& residue, const Polynomial& pole, const Generator& top) {
    const Fraction part = modulo(residue * pole.derivative(top.symbol), pole, top.symbol) / pole;
    for (const Generator& generator : tower_.generators())
      if (generator.symbol != top.symbol && part.has(generator.symbol))
        return false;
    if (!add_rational_integral(part, top))
      return false;
    rest_ -= part * top.derivative;
    return true;
  }

  /// For residues `center + sqrt(square)` and `center - sqrt(square)`.
  bool add_conjugate_logarithms(const Fraction& residue, const Polynomial& pole, const Expr& t) {
    const auto relations = tower_.constant_relations({{1, residue, modulo(residue.pow(2), pole, t)}}, 3);
    if (relations.empty() || relations[0][2].is_zero())
      return false;
    const Fraction center = -relations[0][1] / relations[0][2] / 2;
    const Fraction square = center.pow(2) - relations[0][0] / relations[0][2];
    const Fraction w = reconstructed(residue - center, pole, t);
    add_logarithm(center, pole);
    rest_ -= 2 * square * tower_.derivative(w) / (w.pow(2) - square);
    terms_.push_back(-2 * tower_.formula(square) *
                     inverse_tangent(tower_.formula(w), tower_.formula(square)));
    return true;
  }

  /// Each power of an exponential is integrated alone.
  void remove_exponential_terms(std::size_t level) {
    const Generator& top = tower_[level - 1];
    const std::int64_t shift = rest_.denominator().degree(top.symbol);
    const Univariate terms = without_poles(rest_ * top.value().pow(shift), top.symbol);
    for (std::int64_t index = 0; index <= terms.degree(); ++index) {
      if (index == shift || terms[index].is_zero())
        continue;
      const Fraction power = top.value().pow(index - shift);
      if (const auto solution =
              solve_for_first(tower_, level - 1, top.rate() * (index - shift), {terms[index]}))
        in_field_ += solution->y * power;
      else
        set_aside_ += terms[index] * power;
    }
    rest_ = terms[shift];
  }

  /// Each leading coefficient must be a derivative in the field below, but for a multiple of `t'`.
  void remove_primitive_terms(std::size_t level) {
    const Generator& top = tower_[level - 1];
    for (std::int64_t degree = rest_.degree(top.symbol); degree > 0; --degree) {
      const Fraction leading = without_poles(rest_, top.symbol)[degree];
      if (leading.is_zero())
        continue;
      const Fraction power = top.value().pow(degree);
      if (const auto solution = solve_for_first(tower_, level - 1, 0, {leading, -top.derivative}))
        take((solution->y + solution->weights[1] * top.value() / (degree + 1)) * power);
      else
        set_aside(leading * power);
    }
    rest_ = without_poles(rest_, top.symbol)[0];
  }

  const Tower& tower_;
  Pipeline& pipeline_;
  Fraction rest_;
  Fraction set_aside_; ///< What has no elementary integral.
  Fraction in_field_;
  std::vector<Expr> terms_;
};

} // namespace

std::optional<Expr> by_risch(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  const auto built = build_tower(integrand, x);
  if (!built || built->tower.has(Generator::Kind::Sine) || to_fraction_in(integrand, x))
    return std::nullopt;
  return Integration(built->tower, built->element, pipeline).result();
}

std::optional<Expr> by_risch_for_sums(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  const auto is_exp_or_ln = [](const Expr& node) { return node.is_exp() || node.is(fn::ln); };
  const bool has_sum =
      std::any_of(integrand.factors().begin(), integrand.factors().end(),
                  [&](const Expr& factor) { return factor.is_sum() && any_node(factor, is_exp_or_ln); });
  const auto built = has_sum && pipeline.depth() == 0 ? build_tower(integrand, x) : std::nullopt;
  if (!built || built->tower.has(Generator::Kind::Sine) || built->tower.has(Generator::Kind::Radical))
    return std::nullopt;
  const auto& [tower, element] = *built;
  const bool is_tangled = integrand.is_sum() ? tower.height() > 2 || element.denominator().term_count() > 1 ||
                                                   tower.level_of(element.denominator()) > 1
                                             : tower.height() > 3;
  return is_tangled && tower.height() > 1 ? Integration(tower, element, pipeline).result() : std::nullopt;
}

} // namespace flx::integration
