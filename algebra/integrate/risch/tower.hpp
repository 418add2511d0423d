#pragma once

// The differential field in which an integrand lives.

#include "algebra/poly/univariate.hpp"

namespace flx::integration {

/// One step of a tower. Its derivative is a rational function of itself and the steps below.
struct Generator {
  enum class Kind : unsigned char {
    Primitive,   ///< Its derivative is in the field below: `x`, `ln(u)`, `arctan(u)`, `erf(u)`.
    Exponential, ///< Its derivative is a multiple of itself: `euler^u`, `u^v`.
    Radical,     ///< The same, and a power of it is in the field below.
    Cosine,      ///< The step above it is its Sine.
    Sine,
  };

  Kind kind = Kind::Primitive;
  Expr symbol;
  Expr meaning;
  Fraction derivative;
  /// For a Radical and a Sine: `symbol^degree` is `power`.
  std::int64_t degree = 0;
  Polynomial power;

  bool grows_by_itself() const { return kind == Kind::Exponential || kind == Kind::Radical; }
  Fraction value() const { return Fraction::generator(symbol); }
  Fraction rate() const { return derivative / value(); }
};

/// `base^exponent`.
struct RationalPower {
  Fraction base;
  Rational exponent;
};

/// Generators over the constants, the first of them `x`. An element is a Fraction in their symbols; any other
/// symbol in it is a constant. A *level* counts generators: level 0 holds only constants.
class Tower {
public:
  explicit Tower(const Expr& x);

  std::size_t height() const { return generators_.size(); }
  const Generator& operator[](std::size_t index) const { return generators_[index]; }
  const std::vector<Generator>& generators() const { return generators_; }
  bool has(Generator::Kind kind) const;
  Fraction add(const Generator& generator);
  /// A name for `meaning - rest`, which is constant on each interval though it does not look it.
  Fraction add_constant(const Expr& meaning, const Fraction& rest = 0);

  /// The lowest level that holds the element.
  std::size_t level_of(const Fraction& element) const;
  bool is_constant(const Fraction& element) const { return level_of(element) == 0; }
  Fraction derivative(const Fraction& element) const;
  Fraction logarithmic_derivative(const Fraction& element) const { return derivative(element) / element; }

  /// The irreducible factors of the denominators of some elements and of the derivatives of the first `level`
  /// generators, other than constants and exponentials. Only these can stand in a new logarithm.
  std::vector<Polynomial> possible_poles(List<Fraction> elements, std::size_t level) const;
  /// Powers of elements up to `level` whose product has this logarithmic derivative (Bronstein, 7.3).
  std::optional<std::vector<RationalPower>> as_logarithmic_derivative(const Fraction& element,
                                                                      std::size_t level) const;
  /// A basis of the constant weights under which the elements of each row add up to 0.
  std::vector<std::vector<Fraction>> constant_relations(const std::vector<std::vector<Fraction>>& rows,
                                                        std::size_t unknowns) const;

  /// The element in terms of `x`, collected by powers of the generators.
  Expr formula(const Fraction& element) const;
  /// A formula in the tower's symbols, in terms of `x`.
  Expr restored(const Expr& formula) const;

private:
  struct NamedConstant {
    Expr symbol;
    Expr meaning;
    Fraction rest;
  };

  Expr collected(const Fraction& element) const;

  std::vector<Generator> generators_;
  std::vector<NamedConstant> constants_;
};

/// An element with no pole in `symbol`, though radicals among the constants may have hidden a cancellation.
Univariate without_poles(const Fraction& element, const Expr& symbol);

/// The remainder of an element on division by an irreducible polynomial in `symbol` that is not a pole of it.
Fraction modulo(const Fraction& element, const Polynomial& modulus, const Expr& symbol);

/// How often an irreducible polynomial divides the denominator.
std::int64_t pole_order(const Fraction& element, const Polynomial& pole);

} // namespace flx::integration
