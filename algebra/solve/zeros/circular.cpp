// Polynomials in sines and cosines, and sums of their inverses.

#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/zeros/methods.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx::solving {
namespace {

constexpr std::int64_t highest_multiple = 40;

bool is_wave(const Expr& node) { return node.is(fn::sin) || node.is(fn::cos); }

/// A direction in the plane; multiplying adds angles.
struct Direction {
  Fraction cosine = 1;
  Fraction sine = 0;

  Direction operator*(const Direction& other) const {
    return {cosine * other.cosine - sine * other.sine, sine * other.cosine + cosine * other.sine};
  }

  Direction times(std::int64_t count) const {
    Direction result;
    for (std::int64_t step = 0; step < std::abs(count); ++step)
      result = result * Direction{cosine, count < 0 ? -sine : sine};
    return result;
  }
};

Direction direction_of(const Expr& angle) {
  return {to_fraction(fn::cos(angle)), to_fraction(fn::sin(angle))};
}

/// `sin(a) + sin(b)` and its like are products, whatever the angles.
std::optional<std::vector<Expr>> sum_as_product(const Expr& formula, const Expr& x) {
  if (formula.terms().size() != 2)
    return std::nullopt;
  std::vector<Expr> angles;
  std::vector<Expr> weights;
  for (const Expr& term : formula.terms()) {
    const auto [weight, wave] = split_factors(term, x);
    if (!is_wave(wave))
      return std::nullopt;
    weights.push_back(weight);
    angles.push_back(wave.operand(0) + (wave.is(fn::cos) ? pi() / 2 : 0));
  }
  const Expr ratio = weights[0] / weights[1];
  if (ratio != 1 && ratio != -1)
    return std::nullopt;
  return std::vector{fn::sin(expand((angles[0] + ratio * angles[1]) / 2)),
                     fn::cos(expand((angles[0] - ratio * angles[1]) / 2))};
}

/// A polynomial in the sine and the cosine of one angle.
class CirclePolynomial {
public:
  static std::optional<CirclePolynomial> of(const Expr& formula, const Expr& x) {
    const std::vector<Expr> waves = nodes_with(formula, x, is_wave);
    std::vector<Expr> offsets;
    std::vector<Expr> angles;
    for (const Expr& wave : waves) {
      const auto [offset, angle] = split_terms(expand(wave.operand(0)), x);
      offsets.push_back(offset);
      angles.push_back(angle);
    }
    const auto multiples = as_multiples(angles);
    if (!multiples)
      return std::nullopt;
    CirclePolynomial result;
    result.angle_ = multiples->unit;
    // An offset that all the angles share stays in the angle.
    const Expr shared = offsets[0] / multiples->counts[0];
    bool all_share = true;
    for (std::size_t index = 0; index < waves.size(); ++index)
      all_share = all_share && expand(offsets[index] - shared * multiples->counts[index]).is_zero();
    result.angle_ += all_share ? shared : 0;
    const Direction unit{Fraction::generator(result.cosine_), Fraction::generator(result.sine_)};
    std::vector<Expr> values;
    for (std::size_t index = 0; index < waves.size(); ++index) {
      if (std::abs(multiples->counts[index]) > highest_multiple)
        return std::nullopt;
      const Direction whole =
          unit.times(multiples->counts[index]) * direction_of(all_share ? 0 : offsets[index]);
      values.push_back((waves[index].is(fn::sin) ? whole.sine : whole.cosine).formula());
    }
    result.value_ = to_fraction(substitute(formula, waves, values)).numerator();
    for (const Expr& generator : result.value_.generators())
      for (const Expr& symbol : {x, result.sine_, result.cosine_})
        if (depends_on(generator, symbol) && (symbol == x || generator != symbol))
          return std::nullopt;
    return result;
  }

  /// Formulas in one function each, whose zeros are those of the polynomial.
  std::vector<Expr> equations() const {
    for (const bool in_sine : {true, false}) {
      const auto [plain, odd] = reduced(in_sine ? sine_ : cosine_, in_sine ? cosine_ : sine_);
      if (odd.is_zero())
        return {at_angle(plain)};
      if (plain.is_zero())
        return {at_angle(odd), (in_sine ? fn::cos : fn::sin)(angle_)};
    }
    const auto [plain, odd] = reduced(sine_, cosine_);
    const bool is_linear = plain.degree(sine_) == 1 && odd.degree(sine_) == 0;
    const Expr across = plain.coefficient(sine_, 1).formula();
    const Expr up = odd.formula();
    const Expr level = plain.coefficient(sine_, 0).formula();
    // A root at a whole half turn is exact only as a factor.
    const bool splits = Assumptions::are_collected() && expand(up * up - level * level).is_zero();
    if (is_linear && !splits && !level.is_zero() &&
        !(across.is_number() && up.is_number() && level.is_number())) {
      assume_nonzero(across * across + up * up);
      return {sqrt(expand(across * across + up * up)) * fn::sin(angle_ + fn::arctan2(up, across)) + level};
    }
    return by_tangent();
  }

private:
  /// As `plain + odd*other`, where both are polynomials in `kept`.
  std::pair<Polynomial, Polynomial> reduced(const Expr& kept, const Expr& other) const {
    const Polynomial square = 1 - Polynomial::generator(kept).pow(2);
    Polynomial parts[2];
    for (std::int64_t power = 0; power <= value_.degree(other); ++power)
      parts[power % 2] += value_.coefficient(other, power) * square.pow(power / 2);
    return {parts[0], parts[1]};
  }

  Expr at_angle(const Polynomial& polynomial) const {
    return substitute(polynomial.formula(), {sine_, cosine_}, {fn::sin(angle_), fn::cos(angle_)});
  }

  /// In the tangent of the angle if the polynomial repeats after half a turn, else in that of half the angle.
  std::vector<Expr> by_tangent() const {
    const Expr t = fresh_symbol("t");
    const Polynomial sine = Polynomial::generator(sine_);
    const Polynomial cosine = Polynomial::generator(cosine_);
    const Polynomial opposite = value_.compose(sine_, -sine).compose(cosine_, -cosine);
    const bool halves = opposite != value_ && opposite != -value_;
    const Expr angle = halves ? angle_ / 2 : angle_;
    const Expr even = (opposite == -value_ ? value_ * cosine : value_).formula();
    const Expr length = halves ? 1 + t * t : sqrt(1 + t * t);
    const Expr in_tangent = substitute(even, {sine_, cosine_},
                                       {(halves ? 2 * t : t) / length, (halves ? 1 - t * t : 1) / length});
    std::vector<Expr> result{substitute(to_fraction(in_tangent).numerator().formula(), t, fn::tan(angle))};
    const Expr at_pole = substitute(value_.formula(), {sine_, cosine_}, {halves ? 0 : 1, halves ? -1 : 0});
    if (decide_zero(at_pole) == true)
      result.push_back(fn::cos(angle));
    else
      assume_nonzero(at_pole);
    return result;
  }

  Expr sine_ = fresh_symbol("s");
  Expr cosine_ = fresh_symbol("c");
  Expr angle_;
  Polynomial value_;
};

} // namespace

Zeros circular_zeros(const Expr& formula, const Search& search) {
  if (const auto factors = sum_as_product(formula, search.x))
    return zeros_of_each(*factors, search);
  const auto polynomial = CirclePolynomial::of(formula, search.x);
  return polynomial ? zeros_of_each(polynomial->equations(), search) : Zeros::unknown();
}

Zeros inverse_circular_zeros(const Expr& formula, const Search& search) {
  const auto [constant, varying] = split_terms(formula, search.x);
  std::vector<Expr> weights;
  std::vector<Expr> angles;
  for (const Expr& term : varying.terms()) {
    const auto [weight, angle] = split_factors(term, search.x);
    if (!angle.is(fn::arcsin) && !angle.is(fn::arctan))
      return Zeros::unknown();
    weights.push_back(weight);
    angles.push_back(angle);
  }
  const auto multiples = as_multiples(weights);
  if (!multiples)
    return Zeros::unknown();
  // The sum of the angles is 0 only where its sine is. A direction need not have length 1.
  Direction total;
  const Expr offset = expand(constant / multiples->unit);
  for (const Expr& term : offset.terms())
    total = total * direction_of(term);
  for (std::size_t index = 0; index < angles.size(); ++index) {
    if (std::abs(multiples->counts[index]) > highest_multiple / 4)
      return Zeros::unknown();
    const Direction own = angles[index].is(fn::arctan) ? Direction{1, to_fraction(angles[index].operand(0))}
                                                       : direction_of(angles[index]);
    total = total * own.times(multiples->counts[index]);
  }
  assume_nonzero(multiples->unit);
  const Zeros zeros = zeros_of(total.sine.formula(), search);
  return zeros.where(fn::less(fn::abs(expand(formula / multiples->unit)), 1), formula, search);
}

} // namespace flx::solving
