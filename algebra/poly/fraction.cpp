#include "algebra/poly/fraction.hpp"

#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/poly/ring.hpp"
#include "algebra/poly/univariate.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

/// `generator^degree` is `value`.
struct Relation {
  Expr generator;
  std::int64_t degree;
  Expr value;
};

std::int64_t root_degree(const Expr& radical) {
  return radical.is_power() ? *radical.exponent().number().denominator().to_int() : 2;
}

/// The lowest power of a radical that others can express: `2^(1/4)` squared is `sqrt(2)`, if that is there.
Relation relation_of(const Expr& radical, const std::vector<Expr>& generators) {
  if (!radical.is_power())
    return {radical, 2, -1};
  const std::int64_t degree = root_degree(radical);
  Relation best{radical, degree, radical.base()};
  for (const Expr& other : generators)
    if (other != radical && other.is_power() && other.base() == radical.base() &&
        is_radical_generator(other) && degree % root_degree(other) == 0 &&
        degree / root_degree(other) < best.degree)
      best = {radical, degree / root_degree(other), other};
  return best;
}

std::optional<Relation> applicable_relation(const Polynomial& polynomial) {
  const Ring& ring = *polynomial.data().ring;
  if (!ring.has_radicals)
    return std::nullopt;
  const std::vector<slong> all = degrees(polynomial);
  for (std::size_t index = 0; index < all.size(); ++index)
    if (all[index] > 1 && is_radical_generator(ring.generators[index]))
      if (Relation relation = relation_of(ring.generators[index], ring.generators);
          all[index] >= relation.degree)
        return relation;
  return std::nullopt;
}

/// Applies the relation to `polynomial`, and multiplies `partner` by the denominator that this clears.
void apply_relation(const Relation& relation, Polynomial& polynomial, Polynomial& partner) {
  const Fraction value = to_fraction(relation.value);
  const Polynomial root = Polynomial::generator(relation.generator);
  const std::vector<Polynomial> parts = polynomial.coefficients(relation.generator);
  const auto top = static_cast<std::int64_t>(parts.size()) - 1;
  Polynomial scale = 1;
  polynomial = 0;
  for (std::int64_t start = top - top % relation.degree; start >= 0; start -= relation.degree) {
    Polynomial block;
    for (std::int64_t power = std::min(top, start + relation.degree - 1); power >= start; --power)
      block = block * root + parts[power];
    polynomial = polynomial * value.numerator() + block * scale;
    if (start > 0)
      scale *= value.denominator();
  }
  partner *= scale;
}

bool reduce_radicals(Polynomial& numerator, Polynomial& denominator) {
  for (bool changed = false;; changed = true) {
    if (const auto above = applicable_relation(numerator))
      apply_relation(*above, numerator, denominator);
    else if (const auto below = applicable_relation(denominator))
      apply_relation(*below, denominator, numerator);
    else
      return changed;
  }
}

Fraction compose_polynomial(const Polynomial& polynomial, const Expr& generator, const Fraction& value) {
  const std::vector<Polynomial> parts = polynomial.coefficients(generator);
  Polynomial result;
  Polynomial scale = 1;
  for (std::size_t power = parts.size(); power-- > 0;) {
    result = result * value.numerator() + parts[power] * scale;
    if (power > 0)
      scale *= value.denominator();
  }
  return {result, scale};
}

} // namespace

Fraction::Fraction(const Polynomial& numerator) : numerator_(numerator) { normalize(); }

Fraction::Fraction(const Polynomial& numerator, const Polynomial& denominator)
    : numerator_(numerator), denominator_(denominator) {
  cancel();
  normalize();
}

Fraction Fraction::of_coprime(const Polynomial& numerator, const Polynomial& denominator) {
  Fraction result;
  result.numerator_ = numerator;
  result.denominator_ = denominator;
  result.normalize();
  return result;
}

void Fraction::cancel() {
  if (denominator_.is_zero())
    throw_undefined("Division by zero.");
  const Polynomial common = gcd(numerator_, denominator_);
  numerator_ = exact_quotient(numerator_, common);
  denominator_ = exact_quotient(denominator_, common);
}

void Fraction::normalize() {
  if (reduce_radicals(numerator_, denominator_) || numerator_.is_zero() || denominator_.is_zero())
    cancel();
  if (const Rational content = denominator_.content(); !content.is_one()) {
    numerator_ *= 1 / content;
    denominator_ = denominator_.primitive_part();
  }
}

Expr Fraction::formula() const {
  if (is_polynomial())
    return numerator_.formula();
  const Rational scale = numerator_.content().denominator();
  return product({(numerator_ * scale).formula(), 1 / scale, flx::pow(denominator_.formula(), -1)});
}

Expr Fraction::factored() const {
  Factorization all = irreducible_factors(numerator_);
  for (const Factor& factor : irreducible_factors(denominator_).factors)
    all.factors.push_back({factor.base, -factor.exponent});
  return all.formula();
}

std::vector<Expr> Fraction::generators() const {
  std::vector<Expr> all = numerator_.generators();
  for (const Expr& generator : denominator_.generators())
    if (std::find(all.begin(), all.end(), generator) == all.end())
      all.push_back(generator);
  return all;
}

bool Fraction::has(const Expr& generator) const {
  return numerator_.degree(generator) > 0 || denominator_.degree(generator) > 0;
}

std::int64_t Fraction::degree(const Expr& generator) const {
  return numerator_.degree(generator) - denominator_.degree(generator);
}

Fraction Fraction::pow(std::int64_t exponent) const {
  if (exponent < 0)
    return of_coprime(denominator_, numerator_).pow(-exponent);
  // Squaring keeps the powers of radicals low.
  if (exponent > 2 && numerator_.data().ring->has_radicals) {
    const Fraction square = pow(exponent / 2).pow(2);
    return exponent % 2 == 0 ? square : square * *this;
  }
  return of_coprime(numerator_.pow(exponent), denominator_.pow(exponent));
}

Fraction Fraction::inverse() const { return pow(-1).rationalized(); }

Fraction Fraction::rationalized(const Expr& radical) const {
  if (denominator_.degree(radical) < 1)
    return *this;
  const Relation relation = relation_of(radical, denominator_.data().ring->generators);
  const Polynomial root = Polynomial::generator(radical);
  Fraction cofactor;
  if (relation.degree == 2) {
    cofactor = denominator_.compose(radical, -root);
  } else {
    const Univariate modulus = Univariate::monomial(1, relation.degree) - to_fraction(relation.value);
    cofactor = extended_gcd(Univariate(denominator_, radical), modulus).s.at(root).numerator();
  }
  // A conjugate is 0 when the radicals are dependent.
  const Fraction norm = cofactor * denominator_;
  return norm.is_zero() || norm.has(radical) || vanishes(norm) ? *this : cofactor * numerator_ / norm;
}

Fraction Fraction::rationalized() const {
  Fraction result = *this;
  std::vector<Expr> tried;
  while (result.denominator_.data().ring->has_radicals) {
    // Outer and deeper roots go first, since clearing them brings in the inner ones.
    const auto rank = [](const Expr& radical) { return std::pair(tree_size(radical), root_degree(radical)); };
    std::optional<Expr> next;
    for (const Expr& generator : result.denominator_.generators())
      if (is_radical_generator(generator) && !generator.has_symbols() &&
          std::find(tried.begin(), tried.end(), generator) == tried.end() &&
          (!next || rank(generator) > rank(*next)))
        next = generator;
    if (!next)
      break;
    result = result.rationalized(*next);
    tried.push_back(*next);
  }
  return result;
}

Fraction Fraction::derivative(const Expr& generator) const {
  const Polynomial slope = denominator_.derivative(generator);
  const Polynomial common = gcd(denominator_, slope);
  const Polynomial rest = exact_quotient(denominator_, common);
  return {numerator_.derivative(generator) * rest - numerator_ * exact_quotient(slope, common),
          denominator_ * rest};
}

Fraction Fraction::compose(const Expr& generator, const Fraction& value) const {
  if (!has(generator))
    return *this;
  return compose_polynomial(numerator_, generator, value) /
         compose_polynomial(denominator_, generator, value);
}

Fraction Fraction::operator-() const {
  Fraction result = *this;
  result.numerator_ = -numerator_;
  return result;
}

// Henrici's formulas, which take gcds of small parts only (Knuth, TAOCP 4.5.1).
Fraction operator+(const Fraction& a, const Fraction& b) {
  if (a.is_zero() || b.is_zero())
    return a.is_zero() ? b : a;
  if (a.is_polynomial() && b.is_polynomial())
    return a.numerator_ + b.numerator_;
  const Polynomial common = gcd(a.denominator_, b.denominator_);
  const Polynomial left = exact_quotient(a.denominator_, common);
  const Polynomial total = a.numerator_ * exact_quotient(b.denominator_, common) + b.numerator_ * left;
  const Polynomial shared = gcd(total, common);
  return Fraction::of_coprime(exact_quotient(total, shared), left * exact_quotient(b.denominator_, shared));
}

Fraction operator-(const Fraction& a, const Fraction& b) { return a + -b; }

Fraction operator*(const Fraction& a, const Fraction& b) {
  if (a.is_polynomial() && b.is_polynomial())
    return a.numerator_ * b.numerator_;
  const Polynomial first = gcd(a.numerator_, b.denominator_);
  const Polynomial second = gcd(b.numerator_, a.denominator_);
  return Fraction::of_coprime(exact_quotient(a.numerator_, first) * exact_quotient(b.numerator_, second),
                              exact_quotient(a.denominator_, second) * exact_quotient(b.denominator_, first));
}

Fraction operator/(const Fraction& a, const Fraction& b) { return a * b.pow(-1); }

bool operator==(const Fraction& a, const Fraction& b) {
  if (a.denominator_ == b.denominator_ && a.numerator_ == b.numerator_)
    return true;
  const auto has_radicals = [](const Fraction& f) {
    return f.numerator_.data().ring->has_radicals || f.denominator_.data().ring->has_radicals;
  };
  return (has_radicals(a) || has_radicals(b)) && (a - b).is_zero();
}

bool vanishes(const Fraction& fraction) {
  const Polynomial& numerator = fraction.numerator();
  if (numerator.term_count() <= 1)
    return numerator.is_zero();
  const std::vector<Expr> generators = numerator.generators();
  const bool independent = std::all_of(generators.begin(), generators.end(), [](const Expr& generator) {
    return generator.is_symbol() || generator.is(Constant::Pi) || generator.is(Constant::ImaginaryUnit);
  });
  return !independent && decide_zero(numerator.formula()).value_or(false);
}

} // namespace flx
