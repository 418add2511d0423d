// Guesses the answer's denominator, degrees and logarithms, and finds the rest by linear algebra: Norman and
// Moore, "Implementing the new Risch integration algorithm" (1977), and Bronstein, chapter 10.

#include "algebra/integrate/risch/extension.hpp"
#include "algebra/integrate/risch/risch.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/poly/factor.hpp"

#include <algorithm>
#include <map>

namespace flx::integration {
namespace {

using Kind = Generator::Kind;
using Degrees = std::vector<std::int64_t>;

constexpr double most_monomials = 1200;

/// The one form of a polynomial in which each sine and radical has less than the degree of its relation.
Polynomial reduced(const Tower& tower, Polynomial polynomial) {
  for (std::size_t index = tower.height(); index-- > 0;) {
    const Generator& generator = tower[index];
    if (generator.degree == 0 || polynomial.degree(generator.symbol) < generator.degree)
      continue;
    std::vector<Polynomial> terms = polynomial.coefficients(generator.symbol);
    for (std::size_t power = 0; power < terms.size(); ++power) {
      const auto [whole, left] = std::div(static_cast<std::int64_t>(power), generator.degree);
      terms[power] *= generator.power.pow(whole) * Polynomial::generator(generator.symbol).pow(left);
    }
    polynomial = sum_of(terms);
  }
  return polynomial;
}

/// Polynomials whose antiderivatives are known, kept in echelon form.
class KnownDerivatives {
public:
  struct Pair {
    Fraction derivative;
    Fraction antiderivative;
  };

  explicit KnownDerivatives(const Tower& tower) : tower_(tower) {}

  void add(Pair pair) {
    reduce(pair);
    if (pair.derivative.is_zero())
      return;
    const auto [degrees, coefficient] = leading(pair.derivative);
    pivots_.emplace(degrees, Pair{pair.derivative / coefficient, pair.antiderivative / coefficient});
  }

  std::optional<Fraction> antiderivative(const Polynomial& derivative) const {
    Pair pair{derivative, 0};
    reduce(pair);
    return pair.derivative.is_zero() ? std::optional(-pair.antiderivative) : std::nullopt;
  }

private:
  std::pair<Degrees, Fraction> leading(const Fraction& polynomial) const {
    Degrees degrees;
    Polynomial coefficient = polynomial.numerator();
    for (std::size_t index = tower_.height(); index-- > 0;) {
      degrees.push_back(coefficient.degree(tower_[index].symbol));
      coefficient = coefficient.coefficient(tower_[index].symbol, degrees.back());
    }
    return {degrees, Fraction(coefficient, polynomial.denominator())};
  }

  void reduce(Pair& pair) const {
    while (!pair.derivative.is_zero()) {
      const auto [degrees, coefficient] = leading(pair.derivative);
      const auto pivot = pivots_.find(degrees);
      if (pivot == pivots_.end())
        return;
      pair.derivative -= coefficient * pivot->second.derivative;
      pair.antiderivative -= coefficient * pivot->second.antiderivative;
    }
  }

  const Tower& tower_;
  std::map<Degrees, Pair> pivots_;
};

class Guess {
public:
  /// A generous guess keeps each pole's whole order, as a pole such as `1 + cos(x)` needs.
  Guess(const Tower& tower, const Fraction& integrand, bool generous)
      : tower_(tower), integrand_(integrand), generous_(generous) {
    for (const Factor& factor : irreducible_factors(integrand.denominator()).factors)
      if (!tower.is_constant(factor.base))
        denominator_ *= factor.base.pow(factor.exponent - (generous || is_exponential(factor.base) ? 0 : 1));
  }

  std::optional<Expr> result() const {
    const std::vector<Polynomial> numerators = monomials();
    if (numerators.empty())
      return std::nullopt;
    const std::vector<Polynomial> arguments = arguments_of_logarithms();
    const Polynomial common = common_denominator(arguments);
    const auto cleared = [&](const Fraction& element) {
      return reduced(tower_, (element * common).numerator());
    };
    KnownDerivatives known(tower_);
    const Polynomial own_weight = (tower_.derivative(Fraction(1, denominator_)) * common).numerator();
    std::vector<Polynomial> weights;
    for (const Generator& generator : tower_.generators())
      weights.push_back((generator.derivative * common / denominator_).numerator());
    for (const Polynomial& monomial : numerators) {
      Polynomial slope = monomial * own_weight;
      for (std::size_t index = 0; index < weights.size(); ++index)
        slope += monomial.derivative(tower_[index].symbol) * weights[index];
      known.add({reduced(tower_, slope), monomial});
    }
    std::vector<Expr> markers;
    for (const Polynomial& argument : arguments) {
      markers.push_back(fresh_symbol("logarithm"));
      known.add({cleared(tower_.logarithmic_derivative(argument)), Fraction::generator(markers.back())});
    }
    const auto found = known.antiderivative(cleared(integrand_));
    return found ? std::optional(written(*found, markers, arguments)) : std::nullopt;
  }

private:
  bool is_exponential(const Polynomial& factor) const {
    const Generator& top = tower_[tower_.level_of(factor) - 1];
    return top.kind == Kind::Exponential && top.value() == factor;
  }

  std::vector<Polynomial> arguments_of_logarithms() const {
    std::vector<Polynomial> arguments = tower_.possible_poles({integrand_}, tower_.height());
    for (std::size_t index = 1; index < tower_.height(); ++index) {
      if (tower_[index].kind != Kind::Sine)
        continue;
      // The square of either is the product of 1 plus and 1 minus the other.
      for (const auto& [one, other] : {std::pair(index, index - 1), std::pair(index - 1, index)})
        if (pole_order(integrand_, tower_[one].value().numerator()) > 0)
          arguments.push_back(1 + tower_[other].value().numerator());
    }
    return arguments;
  }

  Polynomial common_denominator(const std::vector<Polynomial>& arguments) const {
    Polynomial common =
        lcm(integrand_.denominator(), tower_.derivative(Fraction(1, denominator_)).denominator());
    for (const Generator& generator : tower_.generators())
      common = lcm(common, generator.derivative.denominator() * denominator_);
    for (const Polynomial& argument : arguments)
      common = lcm(common, tower_.logarithmic_derivative(argument).denominator());
    return common;
  }

  /// A sine counts towards the degree in its cosine.
  std::int64_t degree_in(const Polynomial& polynomial, std::size_t index) const {
    if (tower_[index].kind != Kind::Cosine)
      return polynomial.degree(tower_[index].symbol);
    const Polynomial both = tower_[index].value().numerator() * tower_[index + 1].value().numerator();
    return polynomial.compose(tower_[index + 1].symbol, both).degree(tower_[index].symbol);
  }

  std::int64_t degree_bound(std::size_t index) const {
    const Generator& generator = tower_[index];
    if (generator.degree > 0)
      return generator.degree - 1;
    const std::int64_t excess =
        degree_in(integrand_.numerator(), index) - degree_in(integrand_.denominator(), index);
    const bool rises = generator.kind == Kind::Primitive || (generous_ && generator.kind == Kind::Cosine);
    return std::max<std::int64_t>(excess, 0) + degree_in(denominator_, index) + (rises ? 1 : 0);
  }

  /// None if they would be too many.
  std::vector<Polynomial> monomials() const {
    std::vector<Polynomial> all{1};
    for (std::size_t index = 0; index < tower_.height(); ++index) {
      const std::int64_t bound = degree_bound(index);
      const std::size_t count = all.size();
      if (static_cast<double>(count) * static_cast<double>(bound + 1) > most_monomials)
        return {};
      for (std::size_t earlier = 0; earlier < count * bound; ++earlier)
        all.push_back(all[earlier] * Polynomial::generator(tower_[index].symbol));
    }
    return all;
  }

  Expr written(Fraction found, const std::vector<Expr>& markers,
               const std::vector<Polynomial>& arguments) const {
    std::vector<Expr> terms;
    for (std::size_t index = 0; index < markers.size(); ++index) {
      const Fraction weight = found.derivative(markers[index]);
      if (weight.is_zero())
        continue;
      terms.push_back(tower_.formula(weight) * formal_ln(tower_.formula(arguments[index])));
      found = found.compose(markers[index], 0);
    }
    return tower_.formula(found / denominator_) + sum(terms);
  }

  const Tower& tower_;
  const Fraction& integrand_;
  bool generous_;
  Polynomial denominator_ = 1;
};

} // namespace

std::optional<Expr> by_risch_norman(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  // Deeper down, the integral is one that this method would have found whole.
  constexpr int greatest_depth = 2;
  const auto built = pipeline.depth() <= greatest_depth ? build_tower(integrand, x) : std::nullopt;
  if (!built || (!built->tower.has(Kind::Sine) && !built->tower.has(Kind::Radical)))
    return std::nullopt;
  if (auto found = Guess(built->tower, built->element, false).result())
    return found;
  return Guess(built->tower, built->element, true).result();
}

} // namespace flx::integration
