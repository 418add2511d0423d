#include "algebra/poly/polynomial.hpp"

#include "algebra/poly/factor.hpp"
#include "algebra/poly/ring.hpp"
#include "runtime/expr/node_table.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>
#include <cmath>

namespace flx {
namespace {

constexpr double highest_degree = 1e15;

const Ref<Ring>& ring_of_numbers() {
  static const auto& ring = *new Ref<Ring>(new Ring({}));
  return ring;
}

double length(const Polynomial& polynomial) { return static_cast<double>(polynomial.term_count()); }

/// The ways to choose `count` of `kinds` things with repeats.
double multisets(double kinds, double count) {
  return std::exp(std::lgamma(kinds + count) - std::lgamma(kinds) - std::lgamma(count + 1));
}

void spend_on_product(const Polynomial& a, const Polynomial& b) {
  constexpr double steps_per_dense_term = 8;
  constexpr double products_per_step = 8;
  const std::vector<slong> left = degrees(a);
  const std::vector<slong> right = degrees(b);
  double box = 1;
  for (std::size_t index = 0; index < left.size(); ++index) {
    require_success(static_cast<double>(left[index] + right[index]) < highest_degree ? 1 : 0);
    box *= static_cast<double>(left[index] + right[index] + 1);
  }
  const double pairs = length(a) * length(b);
  const auto variables = static_cast<double>(left.size());
  if (pairs > static_cast<double>(limits().cells))
    check_cells(std::min(
        {pairs, box, multisets(variables + 1, static_cast<double>(a.total_degree() + b.total_degree()))}));
  const double words = 1 + coefficient_words(a) + coefficient_words(b) + variables / 32;
  spend_estimate(std::min(pairs / products_per_step, box * steps_per_dense_term) * words);
}

void spend_on_power(const Polynomial& base, double exponent) {
  double box = 1;
  for (const slong degree : degrees(base)) {
    require_success(static_cast<double>(degree) * exponent < highest_degree ? 1 : 0);
    box *= static_cast<double>(degree) * exponent + 1;
  }
  const double terms = std::min(box, multisets(length(base), exponent));
  const double bits = exponent * (coefficient_words(base) * FLINT_BITS - 2 + std::log2(length(base)));
  check_cells(terms);
  check_digits(bits * std::log10(2.0));
  spend_estimate(terms * (1 + length(base) / 8) * (1 + bits / FLINT_BITS));
}

Polynomial scaled(const Polynomial& polynomial, const Rational& factor) {
  if (factor.is_one())
    return polynomial;
  spend(1 + polynomial.term_count() / 8 + factor.bits() / FLINT_BITS);
  return make_polynomial(polynomial.data().ring, [&](auto* result, auto* context) {
    fmpq_mpoly_scalar_mul_fmpq(result, polynomial.data().value, FlintRational(factor), context);
  });
}

/// The powers of each generator, made once.
class Powers {
public:
  explicit Powers(const Ring& ring) : generators_(ring.generators), known_(ring.generators.size()) {}

  Expr of(std::size_t generator, ulong exponent) {
    constexpr ulong most_remembered = 512;
    const auto compute = [&] {
      return flx::pow(generators_[generator], static_cast<std::int64_t>(exponent));
    };
    if (exponent > most_remembered)
      return compute();
    auto& known = known_[generator];
    if (known.size() <= exponent)
      known.resize(exponent + 1);
    if (!known[exponent])
      known[exponent] = compute();
    return *known[exponent];
  }

private:
  const std::vector<Expr>& generators_;
  std::vector<std::vector<std::optional<Expr>>> known_;
};

} // namespace

Polynomial::Polynomial(const Rational& value)
    : Polynomial(make_polynomial(ring_of_numbers(), [&](auto* result, auto* context) {
        fmpq_mpoly_set_fmpq(result, FlintRational(value), context);
      })) {}
Polynomial::Polynomial(const PolynomialData& data) : data_(&data) {}
Polynomial::Polynomial(const Polynomial& other) noexcept = default;
Polynomial& Polynomial::operator=(const Polynomial& other) noexcept = default;
Polynomial::~Polynomial() = default;

Polynomial Polynomial::generator(const Expr& formula) {
  return make_polynomial(new Ring({formula}),
                         [](auto* result, auto* context) { fmpq_mpoly_gen(result, 0, context); });
}

bool Polynomial::is_zero() const { return term_count() == 0; }
bool Polynomial::is_one() const { return fmpq_mpoly_is_one(data_->value, data_->context()) != 0; }
bool Polynomial::is_number() const { return fmpq_mpoly_is_fmpq(data_->value, data_->context()) != 0; }
std::size_t Polynomial::term_count() const { return data_->value->zpoly->length; }

std::optional<Rational> Polynomial::to_number() const {
  return is_number() ? std::optional(content()) : std::nullopt;
}

Expr Polynomial::formula() const {
  const Ring& ring = *data_->ring;
  // Powers of symbols never merge, so in order of hash they are a canonical product already.
  const bool only_symbols = std::all_of(ring.generators.begin(), ring.generators.end(),
                                        [](const Expr& g) { return g.is_symbol(); });
  std::vector<std::size_t> order(ring.generators.size());
  for (std::size_t index = 0; index < order.size(); ++index)
    order[index] = index;
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return precedes_by_hash(ring.generators[a], ring.generators[b]);
  });

  Powers powers(ring);
  FlintRational number;
  std::vector<ulong> exponents(ring.variables());
  std::vector<Expr> terms;
  std::vector<Expr> factors;
  terms.reserve(term_count());
  for (slong term = 0; term < data_->value->zpoly->length; ++term) {
    factors.clear();
    fmpq_mpoly_get_term_coeff_fmpq(number, data_->value, term, ring.context);
    fmpq_mpoly_get_term_exp_ui(exponents.data(), data_->value, term, ring.context);
    if (fmpq_is_one(number) == 0)
      factors.emplace_back(to_rational(number));
    for (const std::size_t index : order)
      if (exponents[index] != 0)
        factors.push_back(powers.of(index, exponents[index]));
    terms.push_back(only_symbols && factors.size() > 1 ? make_node(ExprKind::Product, factors)
                                                       : product(factors));
  }
  return sum(terms);
}

std::vector<Expr> Polynomial::generators() const {
  const std::vector<slong> all = degrees(*this);
  std::vector<Expr> used;
  for (std::size_t index = 0; index < all.size(); ++index)
    if (all[index] > 0)
      used.push_back(data_->ring->generators[index]);
  return used;
}

Polynomial Polynomial::term(std::size_t index) const {
  return make_polynomial(data_->ring, [&](auto* result, auto* context) {
    fmpq_mpoly_get_term(result, data_->value, static_cast<slong>(index), context);
  });
}

Rational Polynomial::leading_number() const {
  return is_zero() ? Rational() : content() * to_rational(data_->value->zpoly->coeffs);
}

std::int64_t Polynomial::degree(const Expr& generator) const {
  if (const auto index = data_->ring->index_of(generator))
    return fmpq_mpoly_degree_si(data_->value, *index, data_->context());
  return is_zero() ? -1 : 0;
}

std::int64_t Polynomial::total_degree() const {
  return fmpq_mpoly_total_degree_si(data_->value, data_->context());
}

Polynomial Polynomial::coefficient(const Expr& generator, std::int64_t power) const {
  const auto index = data_->ring->index_of(generator);
  if (!index || power < 0)
    return power == 0 ? *this : Polynomial();
  spend(1 + term_count() / 8);
  return make_polynomial(data_->ring, [&](auto* result, auto* context) {
    const auto exponent = static_cast<ulong>(power);
    fmpq_mpoly_get_coeff_vars_ui(result, data_->value, &*index, &exponent, 1, context);
  });
}

Polynomial Polynomial::leading_coefficient(const Expr& generator) const {
  return coefficient(generator, degree(generator));
}

std::vector<Polynomial> Polynomial::coefficients(const Expr& generator) const {
  const std::int64_t top = degree(generator);
  if (top <= 0)
    return std::vector<Polynomial>(top + 1, *this);
  check_cells(static_cast<double>(top));
  spend(top + term_count());
  std::vector<Polynomial> result(top + 1, Polynomial());
  fmpq_mpoly_univar_t parts;
  fmpq_mpoly_univar_init(parts, data_->context());
  fmpq_mpoly_to_univar(parts, data_->value, *data_->ring->index_of(generator), data_->context());
  for (slong index = 0; index < parts->length; ++index)
    result[fmpq_mpoly_univar_get_term_exp_si(parts, index, data_->context())] =
        make_polynomial(data_->ring, [&](auto* part, auto* context) {
          fmpq_mpoly_univar_swap_term_coeff(part, parts, index, context);
        });
  fmpq_mpoly_univar_clear(parts, data_->context());
  return result;
}

Rational Polynomial::content() const { return to_rational(data_->value->content); }
Polynomial Polynomial::primitive_part() const { return is_zero() ? *this : scaled(*this, 1 / content()); }

Polynomial Polynomial::content(const Expr& generator) const {
  Polynomial common;
  for (const Polynomial& part : coefficients(generator))
    if ((common = gcd(common, part)).is_one())
      break;
  return scaled(common, content());
}

Polynomial Polynomial::primitive_part(const Expr& generator) const {
  return is_zero() ? *this : exact_quotient(*this, content(generator));
}

Polynomial Polynomial::pow(std::int64_t exponent) const {
  if (exponent < 0)
    throw std::logic_error("a negative power of a polynomial");
  if (exponent == 0)
    return 1;
  if (exponent == 1 || is_zero())
    return *this;
  spend_on_power(*this, static_cast<double>(exponent));
  return make_polynomial(data_->ring, [&](auto* result, auto* context) {
    require_success(fmpq_mpoly_pow_ui(result, data_->value, exponent, context));
  });
}

Polynomial Polynomial::derivative(const Expr& generator) const {
  const auto index = data_->ring->index_of(generator);
  if (!index)
    return 0;
  spend(term_count());
  return make_polynomial(data_->ring, [&](auto* result, auto* context) {
    fmpq_mpoly_derivative(result, data_->value, *index, context);
  });
}

Polynomial Polynomial::compose(const Expr& generator, const Polynomial& value) const {
  const std::vector<Polynomial> parts = coefficients(generator);
  Polynomial result;
  for (auto part = parts.rbegin(); part != parts.rend(); ++part)
    result = result * value + *part;
  return result;
}

std::optional<Polynomial> Polynomial::divided_by(const Polynomial& divisor) const {
  if (const auto number = divisor.to_number())
    return scaled(*this, 1 / *number);
  const CommonRing both(*this, divisor);
  // A sparse dividend may have a dense quotient.
  const double terms = length(*this) + (length(divisor) > 1 ? static_cast<double>(total_degree()) : 0);
  spend_estimate(terms * (1 + length(divisor) / 16) * (1 + coefficient_words(*this)));
  bool divides = false;
  const Polynomial quotient = make_polynomial(both.ring, [&](auto* result, auto* context) {
    divides = fmpq_mpoly_divides(result, both.a(), both.b(), context) != 0;
  });
  return divides ? std::optional(quotient) : std::nullopt;
}

std::optional<Polynomial> Polynomial::square_root() const {
  spend_estimate(length(*this) * (1 + std::sqrt(length(*this))));
  bool is_square = false;
  const Polynomial root = make_polynomial(data_->ring, [&](auto* result, auto* context) {
    is_square = fmpq_mpoly_sqrt(result, data_->value, context) != 0;
  });
  return is_square ? std::optional(root) : std::nullopt;
}

Polynomial Polynomial::operator-() const { return scaled(*this, -1); }

Polynomial operator+(const Polynomial& a, const Polynomial& b) {
  if (a.is_zero() || b.is_zero())
    return a.is_zero() ? b : a;
  const CommonRing both(a, b);
  spend_estimate((2 + (length(a) + length(b)) / 4) * (1 + coefficient_words(a) + coefficient_words(b)));
  return make_polynomial(
      both.ring, [&](auto* result, auto* context) { fmpq_mpoly_add(result, both.a(), both.b(), context); });
}

Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + -b; }

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  if (a.is_number() || b.is_number())
    return a.is_number() ? scaled(b, a.content()) : scaled(a, b.content());
  const CommonRing both(a, b);
  spend_on_product(both.left, both.right);
  return make_polynomial(
      both.ring, [&](auto* result, auto* context) { fmpq_mpoly_mul(result, both.a(), both.b(), context); });
}

bool operator==(const Polynomial& a, const Polynomial& b) {
  if (a.term_count() != b.term_count())
    return false;
  const CommonRing both(a, b);
  return fmpq_mpoly_equal(both.a(), both.b(), both.ring->context) != 0;
}

Polynomial exact_quotient(const Polynomial& dividend, const Polynomial& divisor) {
  if (auto quotient = dividend.divided_by(divisor))
    return *quotient;
  throw std::logic_error("a division of polynomials left a remainder");
}

Polynomial sum_of(std::vector<Polynomial> terms) {
  for (std::size_t stride = 1; stride < terms.size(); stride *= 2)
    for (std::size_t index = 0; index + stride < terms.size(); index += 2 * stride)
      terms[index] += terms[index + stride];
  return terms.empty() ? Polynomial() : terms.front();
}

bool is_radical_generator(const Expr& generator) {
  return generator.is(Constant::ImaginaryUnit) ||
         (generator.is_power() && !generator.is_exp() && generator.exponent().is_number() &&
          generator.exponent().number().numerator().is_one() &&
          generator.exponent().number().denominator().to_int());
}

} // namespace flx
