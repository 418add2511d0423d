#include "algebra/poly/factor.hpp"

#include "algebra/poly/ring.hpp"

#include <algorithm>
#include <cmath>

namespace flx {
namespace {

double highest_degree(const Polynomial& polynomial) {
  const std::vector<slong> all = degrees(polynomial);
  return static_cast<double>(*std::max_element(all.begin(), all.end()));
}

/// Modular algorithms take a few passes over the terms for each variable and each degree.
double modular_steps(const Polynomial& polynomial) {
  const auto terms = static_cast<double>(polynomial.term_count());
  const auto variables = static_cast<double>(polynomial.generators().size());
  const double degree = terms > 1 ? highest_degree(polynomial) : 0;
  const double dense = variables > 1 ? degree * degree / 16 : degree;
  return 20 + (terms * variables + dense) * (1 + coefficient_words(polynomial));
}

template <class Method> Factorization factor_by(const Method& method, const Polynomial& polynomial) {
  if (const auto number = polynomial.to_number())
    return {*number, {}};
  const PolynomialData& data = polynomial.data();
  fmpq_mpoly_factor_t parts;
  fmpq_mpoly_factor_init(parts, data.context());
  const int status = method(parts, data.value, data.context());
  Factorization result{polynomial.content(), {}};
  for (slong index = 0; index < parts->num; ++index) {
    const Polynomial base = make_polynomial(data.ring, [&](auto* value, auto* context) {
      fmpq_mpoly_swap(value, parts->poly + index, context);
      fmpq_one(value->content);
    });
    result.factors.push_back({base, fmpz_get_si(parts->exp + index)});
  }
  fmpq_mpoly_factor_clear(parts, data.context());
  require_success(status);
  std::sort(result.factors.begin(), result.factors.end(), [&](const Factor& a, const Factor& b) {
    if (a.base.total_degree() != b.base.total_degree())
      return a.base.total_degree() < b.base.total_degree();
    return fmpq_mpoly_cmp(a.base.data().value, b.base.data().value, data.context()) < 0;
  });
  return result;
}

/// From the size of Sylvester's matrix and a bound on the terms of its determinant.
void spend_on_resultant(const CommonRing& both, slong variable) {
  const std::vector<slong> left = degrees(both.left);
  const std::vector<slong> right = degrees(both.right);
  const auto m = static_cast<double>(left[variable]);
  const auto n = static_cast<double>(right[variable]);
  double box = 1;
  for (std::size_t index = 0; index < left.size(); ++index)
    if (static_cast<slong>(index) != variable)
      box *= 1 + n * static_cast<double>(left[index]) + m * static_cast<double>(right[index]);
  const double sparse = std::pow(static_cast<double>(both.left.term_count()), n / 2) *
                        std::pow(static_cast<double>(both.right.term_count()), m / 2);
  const double words = 1 + n * coefficient_words(both.left) + m * coefficient_words(both.right);
  spend_estimate((m + 1) * (n + 1) * words * std::pow(std::min(box, sparse), 1.25) / 16);
}

} // namespace

Polynomial gcd(const Polynomial& a, const Polynomial& b) {
  if (a.is_zero() || b.is_zero())
    return (a.is_zero() ? b : a).primitive_part();
  if (a.is_number() || b.is_number())
    return 1;
  const CommonRing both(a, b);
  if (a.term_count() > 1 && b.term_count() > 1)
    spend_estimate(modular_steps(a) + modular_steps(b));
  else
    spend_estimate(static_cast<double>(a.term_count() + b.term_count()));
  return make_polynomial(both.ring, [&](auto* result, auto* context) {
    require_success(fmpq_mpoly_gcd(result, both.a(), both.b(), context));
    fmpq_one(result->content);
  });
}

Polynomial lcm(const Polynomial& a, const Polynomial& b) {
  if (a.is_zero() || b.is_zero())
    return 0;
  return (a * exact_quotient(b, gcd(a, b))).primitive_part();
}

Expr Factorization::formula() const {
  std::vector<Expr> parts{unit};
  for (const Factor& factor : factors)
    parts.push_back(pow(factor.base.formula(), factor.exponent));
  return product(parts);
}

Factorization square_free_factors(const Polynomial& polynomial) {
  spend_estimate(4 * modular_steps(polynomial));
  return factor_by(fmpq_mpoly_factor_squarefree, polynomial);
}

Factorization irreducible_factors(const Polynomial& polynomial) {
  const double degree = polynomial.term_count() > 1 ? highest_degree(polynomial) : 0;
  // With several generators, each factor of an image in one must be lifted, and many may be spurious.
  const double lifting = polynomial.generators().size() > 1 ? 4 * degree : 0;
  spend_estimate(20 * modular_steps(polynomial) + degree * degree * degree * (1 + lifting) / 64);
  return factor_by(fmpq_mpoly_factor, polynomial);
}

Polynomial resultant(const Polynomial& a, const Polynomial& b, const Expr& generator) {
  if (a.is_zero() || b.is_zero())
    return 0;
  if (a.degree(generator) == 0 || b.degree(generator) == 0)
    return a.pow(b.degree(generator)) * b.pow(a.degree(generator));
  const CommonRing both(a, b);
  const slong variable = *both.ring->index_of(generator);
  spend_on_resultant(both, variable);
  return make_polynomial(both.ring, [&](auto* result, auto* context) {
    require_success(fmpq_mpoly_resultant(result, both.a(), both.b(), variable, context));
  });
}

Polynomial discriminant(const Polynomial& polynomial, const Expr& generator) {
  const std::int64_t degree = polynomial.degree(generator);
  if (degree < 1)
    return 0;
  const Polynomial value = exact_quotient(resultant(polynomial, polynomial.derivative(generator), generator),
                                          polynomial.leading_coefficient(generator));
  return degree % 4 < 2 ? value : -value;
}

} // namespace flx
