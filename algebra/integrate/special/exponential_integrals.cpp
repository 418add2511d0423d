// Lists the special functions whose derivatives are in the tower, as in Cherry, "Integration in finite terms
// with special functions" (1985, 1986), and finds their weights by parametric integration.

#include "algebra/integrate/special/exponential_integrals.hpp"

#include "algebra/integrate/risch/differential_equation.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/poly/forms.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

constexpr std::size_t most_exponentials = 24;
constexpr std::int64_t highest_power = 12;

void add_once(std::vector<Fraction>& elements, const Fraction& element) {
  if (std::find(elements.begin(), elements.end(), element) == elements.end())
    elements.push_back(element);
}

/// The products of powers of exponentials that stand in the terms of an element.
std::vector<Fraction> exponentials_in(const Tower& tower, const Fraction& element) {
  const auto exponential_part = [&](const Polynomial& term) {
    Fraction part = 1;
    for (const Generator& generator : tower.generators())
      if (generator.grows_by_itself())
        part *= generator.value().pow(term.degree(generator.symbol));
    return part;
  };
  std::vector<Fraction> found;
  const Fraction below = exponential_part(element.denominator().term(0));
  for (std::size_t index = 0; index < element.numerator().term_count(); ++index)
    add_once(found, exponential_part(element.numerator().term(index)) / below);
  return found;
}

class Candidates {
public:
  Candidates(const Tower& tower, const Fraction& integrand)
      : slopes{integrand}, tower_(tower), poles_(tower.possible_poles({integrand}, tower.height())) {
    std::vector<Fraction> exponentials = exponentials_in(tower, integrand);
    // Integration by parts brings in the derivatives of erf and Ei.
    for (const Generator& generator : tower.generators())
      if (!generator.grows_by_itself() && integrand.has(generator.symbol))
        for (const Fraction& exponential : exponentials_in(tower, integrand * generator.derivative))
          add_once(exponentials, exponential);
    exponentials.resize(std::min(exponentials.size(), most_exponentials));
    for (const Fraction& exponential : exponentials) {
      add_for_exponent(exponential);
      for (const Polynomial& pole : poles_)
        add_for_logarithm(exponential, pole, integrand);
    }
    if (!functions.empty())
      for (const Polynomial& pole : poles_)
        add(tower.logarithmic_derivative(pole), formal_ln(tower.formula(pole)));
  }

  /// The integrand, and then the derivative of each function with its sign changed.
  std::vector<Fraction> slopes;
  std::vector<Expr> functions;

private:
  void add(const Fraction& slope, const Expr& function) {
    if (std::find(slopes.begin() + 1, slopes.end(), -slope) != slopes.end())
      return;
    slopes.push_back(-slope);
    functions.push_back(function);
  }

  /// The constant by which `exponential` differs from `euler^exponent`.
  Expr ratio(const Fraction& exponential, const Fraction& exponent) const {
    const Expr quotient = tower_.formula(exponential) * exp(-expand(tower_.formula(exponent)));
    const Expr& x = tower_[0].symbol;
    // With a base other than euler, only the value at a point shows the constant.
    const bool is_plain =
        depends_on(quotient, x) && !any_node(quotient, [&](const Expr& node) {
          const bool is_fraction =
              node.is_power() && (!node.exponent().is_integer() || !is_positive(node.exponent()));
          return is_fraction ? depends_on(node.base(), x) : node.is_call() && depends_on(node, x);
        });
    return transform(is_plain ? substitute(quotient, x, 0) : quotient, [](const Expr& node) {
      return node.is_power() ? pow(node.base(), factor(node.exponent())) : node;
    });
  }

  void add_ei(const Fraction& exponential, const Fraction& argument) {
    add(exponential * tower_.logarithmic_derivative(argument),
        ratio(exponential, argument) * fn::Ei(tower_.formula(argument)));
  }

  /// For the two real roots of a quadratic pole. The sum and the difference of their derivatives need no
  /// radical.
  void add_conjugate_ei(const Fraction& exponential, const Fraction& exponent, const Polynomial& pole) {
    const Expr& x = tower_[0].symbol;
    const Fraction slope = tower_.derivative(exponent);
    if (tower_.level_of(pole) != 1 || pole.degree(x) != 2 || !tower_.is_constant(slope))
      return;
    const Univariate monic = Univariate(pole, x).monic();
    const Fraction centered = tower_[0].value() + monic[1] / 2;
    const Expr square = tower_.formula(centered.pow(2) - monic.in(x));
    if (!is_positive(square) && looks_negative(square))
      return;
    const Expr root = any_root(square);
    const auto ei = [&](const Expr& offset) {
      const Expr shift = tower_.formula(slope) * offset;
      return ratio(exponential, slope * centered) * exp(shift) *
             fn::Ei(tower_.formula(slope * centered) - shift);
    };
    add(exponential * 2 * centered / monic.in(x), ei(root) + ei(-root));
    add(exponential * 2 / monic.in(x), (ei(root) - ei(-root)) / root);
  }

  void add_erf(const Fraction& exponential, const Fraction& exponent) {
    Fraction root = 1;
    for (const int side : {1, -1})
      for (const Factor& factor :
           square_free_factors(side > 0 ? exponent.numerator() : exponent.denominator()).factors)
        root *= Fraction(factor.base).pow(side * (factor.exponent / 2));
    const Fraction scale = exponent / root.pow(2);
    if (!tower_.is_constant(scale))
      return;
    const Expr shown = tower_.formula(scale);
    const bool falls = is_negative(shown) || (!is_positive(shown) && looks_negative(shown));
    const Expr width = any_root(falls ? -shown : shown);
    add(exponential * tower_.derivative(root),
        ratio(exponential, exponent) * sqrt(pi()) / (2 * width) *
            (falls ? fn::erf : fn::erfi)(width * tower_.formula(root)));
  }

  /// The exponent plus the constant that makes it vanish where a polynomial does.
  std::optional<Fraction> vanishing_at(const Fraction& exponent, const Polynomial& place) const {
    const std::size_t level = tower_.level_of(place);
    if (level == 0 || pole_order(exponent, place) > 0)
      return std::nullopt;
    const Fraction value = modulo(exponent, place, tower_[level - 1].symbol);
    return tower_.is_constant(value) ? std::optional(exponent - value) : std::nullopt;
  }

  /// The same where the exponent's top generator is infinite.
  std::optional<Fraction> vanishing_at_infinity(const Fraction& exponent) const {
    const Expr& top = tower_[tower_.level_of(exponent) - 1].symbol;
    if (exponent.degree(top) < 0)
      return exponent;
    const Fraction value(exponent.numerator().leading_coefficient(top),
                         exponent.denominator().leading_coefficient(top));
    return exponent.degree(top) == 0 && tower_.is_constant(value) ? std::optional(exponent - value)
                                                                  : std::nullopt;
  }

  void add_for_exponent(const Fraction& exponential) {
    const Fraction rate = tower_.logarithmic_derivative(exponential);
    const auto integral = rate.is_zero() ? std::nullopt : solve_for_first(tower_, tower_.height(), 0, {rate});
    if (!integral)
      return;
    const Fraction& exponent = integral->y;
    for (const Fraction& own : {vanishing_at_infinity(exponent).value_or(exponent), exponent}) {
      add_ei(exponential, own);
      add_erf(exponential, own);
    }
    for (const Polynomial& pole : poles_)
      if (const auto shifted = vanishing_at(exponent, pole))
        add_ei(exponential, *shifted);
      else
        add_conjugate_ei(exponential, exponent, pole);
    for (const Factor& turning_point : irreducible_factors(rate.numerator()).factors)
      if (const auto shifted = vanishing_at(exponent, turning_point.base))
        add_erf(exponential, *shifted);
  }

  /// For a pole such as `a + ln(z)`, where `Ei(k*(a + ln(z)))` has the derivative `z^k` over it.
  void add_for_logarithm(const Fraction& exponential, const Polynomial& pole, const Fraction& integrand) {
    const std::size_t level = tower_.level_of(pole);
    const Generator& top = tower_[level - 1];
    if (level == 1 || top.grows_by_itself() || pole.degree(top.symbol) != 1)
      return;
    const Fraction monic(pole, pole.leading_coefficient(top.symbol));
    const Fraction slope = tower_.derivative(monic);
    const auto logarithm =
        tower_.as_logarithmic_derivative(top.derivative / constant_part(top.derivative), level - 1);
    if (!logarithm)
      return;
    const Fraction z = smallest_product(*logarithm);
    const std::int64_t reach = std::min(highest_power, 1 + std::max(integrand.numerator().total_degree(),
                                                                    integrand.denominator().total_degree()));
    for (std::int64_t power = -reach; power <= reach; ++power) {
      const Fraction multiple = exponential * z.pow(power);
      const Fraction scale = tower_.logarithmic_derivative(multiple) / slope;
      if (!scale.is_zero() && tower_.is_constant(scale))
        add_ei(multiple, scale * monic);
    }
  }

  /// The leading coefficient in all the generators.
  Fraction constant_part(const Fraction& element) const {
    Polynomial above = element.numerator();
    Polynomial below = element.denominator();
    for (const Generator& generator : tower_.generators()) {
      above = above.leading_coefficient(generator.symbol);
      below = below.leading_coefficient(generator.symbol);
    }
    return {above, below};
  }

  /// With the exponents scaled to coprime integers.
  static Fraction smallest_product(const std::vector<RationalPower>& powers) {
    Rational unit;
    for (const RationalPower& power : powers)
      unit = gcd(unit, power.exponent);
    Fraction result = 1;
    for (const RationalPower& power : powers)
      result *= power.base.pow((power.exponent / unit).to_int().value_or(0));
    return result;
  }

  const Tower& tower_;
  std::vector<Polynomial> poles_;
};

} // namespace

std::optional<SpecialIntegral> in_exponential_integrals(const Tower& tower, const Fraction& integrand) {
  const Candidates candidates(tower, integrand);
  const auto solution = candidates.functions.empty()
                            ? std::nullopt
                            : solve_for_first(tower, tower.height(), 0, candidates.slopes);
  if (!solution)
    return std::nullopt;
  std::vector<Expr> terms;
  terms.reserve(candidates.functions.size());
  for (std::size_t index = 0; index < candidates.functions.size(); ++index)
    terms.push_back(tower.formula(solution->weights[index + 1]) * candidates.functions[index]);
  return SpecialIntegral{solution->y, sum(terms)};
}

} // namespace flx::integration
