#pragma once

// How a Polynomial is stored. For the .cpp files of this folder only.

#include "algebra/poly/flint.hpp"
#include "algebra/poly/polynomial.hpp"

#include <new>

namespace flx {

/// Generators in the order in which they print. All rings share that order, so a polynomial's leading term
/// is the same in each ring that holds it.
struct Ring final : Counted {
  explicit Ring(std::vector<Expr> sorted_generators);
  /// The ring of these generators, in any order and with repeats.
  static Ref<Ring> of(std::vector<Expr> generators);

  std::optional<slong> index_of(const Expr& generator) const;
  /// FLINT's count, which is never 0.
  std::size_t variables() const { return generators.empty() ? 1 : generators.size(); }

  std::vector<Expr> generators;
  const fmpq_mpoly_ctx_struct* context;
  bool has_radicals;
};

struct PolynomialData final : Counted {
  explicit PolynomialData(Ref<Ring> owner) : ring(std::move(owner)) { fmpq_mpoly_init(value, context()); }
  ~PolynomialData() override { fmpq_mpoly_clear(value, context()); }

  const fmpq_mpoly_ctx_struct* context() const { return ring->context; }

  Ref<Ring> ring;
  fmpq_mpoly_t value;
};

/// The polynomial that `fill(result, context)` writes.
template <class Fill> Polynomial make_polynomial(const Ref<Ring>& ring, const Fill& fill) {
  auto* data = new PolynomialData(ring);
  Polynomial result(*data);
  try {
    fill(data->value, data->context());
  } catch (const std::bad_alloc&) {
    // What FLINT has half written cannot be freed.
    fmpq_mpoly_init(data->value, data->context());
    throw;
  }
  return result;
}

/// The same polynomial in a ring that has all of its ring's generators.
Polynomial embed(const Polynomial& polynomial, const Ref<Ring>& ring);

/// Two polynomials, moved into one ring.
struct CommonRing {
  CommonRing(const Polynomial& first, const Polynomial& second);

  const fmpq_mpoly_struct* a() const { return left.data().value; }
  const fmpq_mpoly_struct* b() const { return right.data().value; }

  Ref<Ring> ring;
  Polynomial left;
  Polynomial right;
};

/// In each of FLINT's variables; 0 for the zero polynomial.
std::vector<slong> degrees(const Polynomial& polynomial);
/// The machine words of its largest coefficient.
double coefficient_words(const Polynomial& polynomial);
/// Spends an estimate, which may be far beyond any budget.
void spend_estimate(double steps);
/// Throws LimitExceeded if a FLINT function reported that it gave up.
void require_success(int status);

} // namespace flx
