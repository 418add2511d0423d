#include "algebra/poly/ring.hpp"

#include "runtime/expr/shape.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/steps.hpp"

#include <algorithm>
#include <iterator>

namespace flx {
namespace {

const fmpq_mpoly_ctx_struct* context_for(std::size_t variables) {
  // Never freed: polynomials in static storage outlive any order of destruction.
  static auto& contexts = *new std::vector<fmpq_mpoly_ctx_struct*>;
  if (contexts.size() <= variables)
    contexts.resize(variables + 1);
  surcharge(variables / 4);
  if (contexts[variables] == nullptr) {
    contexts[variables] = new fmpq_mpoly_ctx_struct;
    fmpq_mpoly_ctx_init(contexts[variables], static_cast<slong>(variables), ORD_LEX);
  }
  return contexts[variables];
}

bool comes_first(const Expr& a, const Expr& b) {
  if (a == b)
    return false;
  if (a.has_symbols() != b.has_symbols())
    return a.has_symbols();
  const int order = compare_factors(a, b);
  return order != 0 ? order < 0 : a.hash() < b.hash();
}

bool includes(const Ring& outer, const Ring& inner) {
  surcharge(outer.generators.size() / 16);
  auto place = outer.generators.begin();
  for (const Expr& generator : inner.generators)
    if ((place = std::find(place, outer.generators.end(), generator)) == outer.generators.end())
      return false;
  return true;
}

Ref<Ring> join(const Ref<Ring>& a, const Ref<Ring>& b) {
  if (a.get() == b.get() || includes(*a, *b))
    return a;
  if (includes(*b, *a))
    return b;
  std::vector<Expr> generators = a->generators;
  generators.insert(generators.end(), b->generators.begin(), b->generators.end());
  return Ring::of(std::move(generators));
}

} // namespace

Rational to_rational(const fmpz_t value) {
  return COEFF_IS_MPZ(*value) ? Rational(COEFF_TO_PTR(*value)) : Rational(*value);
}

Rational to_rational(const fmpq_t value) {
  if (fmpz_is_one(fmpq_denref(value)) != 0)
    return to_rational(fmpq_numref(value));
  if (!COEFF_IS_MPZ(*fmpq_numref(value)) && !COEFF_IS_MPZ(*fmpq_denref(value)))
    return {*fmpq_numref(value), *fmpq_denref(value)};
  mpq_t copy;
  mpq_init(copy);
  fmpq_get_mpq(copy, value);
  Rational result(copy);
  mpq_clear(copy);
  return result;
}

FlintRational::FlintRational(const Rational& value) : FlintRational() {
  if (const auto whole = value.to_int()) {
    fmpz_set_si(fmpq_numref(value_), *whole);
    return;
  }
  mpq_t copy;
  mpq_init(copy);
  value.to_gmp(copy);
  fmpq_set_mpq(value_, copy);
  mpq_clear(copy);
}

Ring::Ring(std::vector<Expr> sorted_generators)
    : generators(std::move(sorted_generators)), context(context_for(variables())),
      has_radicals(std::any_of(generators.begin(), generators.end(), is_radical_generator)) {}

Ref<Ring> Ring::of(std::vector<Expr> generators) {
  spend(generators.size());
  std::stable_sort(generators.begin(), generators.end(), comes_first);
  generators.erase(std::unique(generators.begin(), generators.end()), generators.end());
  return new Ring(std::move(generators));
}

std::optional<slong> Ring::index_of(const Expr& generator) const {
  surcharge(generators.size() / 32);
  const auto place = std::find(generators.begin(), generators.end(), generator);
  return place == generators.end() ? std::nullopt : std::optional(place - generators.begin());
}

Polynomial embed(const Polynomial& polynomial, const Ref<Ring>& ring) {
  const PolynomialData& source = polynomial.data();
  if (source.ring.get() == ring.get() || source.ring->generators.size() == ring->generators.size())
    return polynomial;
  std::vector<slong> places;
  for (const Expr& generator : source.ring->generators)
    places.push_back(*ring->index_of(generator));
  spend(polynomial.term_count() * (1 + ring->variables() / 8));
  return make_polynomial(ring, [&](auto* result, auto* context) {
    std::vector<ulong> from(source.ring->variables());
    std::vector<ulong> to(ring->variables());
    const fmpz_mpoly_struct* terms = source.value->zpoly;
    for (slong term = 0; term < terms->length; ++term) {
      fmpq_mpoly_get_term_exp_ui(from.data(), source.value, term, source.context());
      for (std::size_t index = 0; index < places.size(); ++index)
        to[places[index]] = from[index];
      fmpz_mpoly_push_term_fmpz_ui(result->zpoly, terms->coeffs + term, to.data(), context->zctx);
    }
    fmpq_set(result->content, source.value->content);
    if (!std::is_sorted(places.begin(), places.end())) {
      fmpq_mpoly_sort_terms(result, context);
      fmpq_mpoly_reduce(result, context);
    }
  });
}

CommonRing::CommonRing(const Polynomial& first, const Polynomial& second)
    : ring(join(first.data().ring, second.data().ring)), left(embed(first, ring)),
      right(embed(second, ring)) {}

std::vector<slong> degrees(const Polynomial& polynomial) {
  const PolynomialData& data = polynomial.data();
  std::vector<slong> result(data.ring->variables());
  if (!polynomial.is_zero())
    fmpq_mpoly_degrees_si(result.data(), data.value, data.context());
  return result;
}

double coefficient_words(const Polynomial& polynomial) {
  const fmpq_mpoly_struct* value = polynomial.data().value;
  const auto bits = std::abs(fmpz_mpoly_max_bits(value->zpoly)) + fmpq_height_bits(value->content);
  return static_cast<double>(bits) / FLINT_BITS;
}

void spend_estimate(double steps) {
  // Also where no budget is open, nothing is started that could not end.
  require_success(steps < 1e4 * static_cast<double>(limits().work) ? 1 : 0);
  surcharge(8);
  spend(1 + static_cast<std::uint64_t>(std::clamp(steps, 0.0, 1e18)));
}

void require_success(int status) {
  if (status == 0)
    throw LimitExceeded("this polynomial is too large to work with");
}

} // namespace flx
