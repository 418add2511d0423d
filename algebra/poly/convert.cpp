#include "algebra/poly/convert.hpp"

#include "algebra/poly/ring.hpp"
#include "runtime/expr/radicals.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx {
namespace {

/// A whole power of a generator or, if `is_generator` is false, of a formula to be read in turn.
struct Part {
  Expr base;
  std::int64_t exponent;
  bool is_generator;
};

/// Adds the parts of `base^(multiple*unit)`. False if it cannot be taken apart.
bool split_exponent(const Expr& base, const Expr& unit, Rational multiple, std::vector<Part>& parts) {
  // Beyond this, as in `euler^(0.1234*x)`, dense algorithms would pay for every degree.
  constexpr std::int64_t highest_multiple = 256;
  multiple = multiple.with_decimal(false);
  if (unit.is_one() && !base.is(Constant::Euler)) {
    const Rational whole = multiple.abs().floor() * multiple.sign();
    if (!whole.to_int())
      return false;
    if (!whole.is_zero())
      parts.push_back({base, *whole.to_int(), false});
    if ((multiple -= whole).is_zero())
      return true;
  }
  Rational count = multiple.numerator();
  if (count.abs() > highest_multiple)
    count = count.sign();
  const Expr root = pow(base, unit * (multiple / count));
  const bool is_generator = root.is_power() && root.base() == base;
  parts.push_back({root, *count.to_int(), is_generator});
  return is_generator || !unit.is_one() || base.is_number() || base.is(Constant::Euler);
}

std::vector<Part> split_power(const Expr& power) {
  const Expr& base = power.base();
  const Expr& exponent = power.exponent();
  std::vector<Part> parts;
  bool split = !base.is_zero();
  if (base.is_number() && base.number().sign() > 0) {
    for (const PrimePower& prime : split_into_powers(base.number().with_decimal(false)))
      for (const Expr& term : exponent.terms())
        split = split && split_exponent(prime.base, term.without_coefficient(),
                                        term.coefficient() * prime.exponent, parts);
  } else {
    for (const Expr& term : exponent.terms())
      split = split && split_exponent(base, term.without_coefficient(), term.coefficient(), parts);
  }
  return split ? parts : std::vector<Part>{{power, 1, true}};
}

/// Reads formulas in two passes: the first finds the generators, so that the second works in one ring.
class Reader {
public:
  enum class Mode : unsigned char { Usual, WholeExponents, ReciprocalsAsGenerators };

  Reader(Operands formulas, Mode mode) : mode_(mode) {
    for (const Expr& formula : formulas)
      scan(formula);
    ring_ = Ring::of(std::move(generators_));
  }

  Fraction read(const Expr& formula) {
    if (formula.is_number())
      return formula.number();
    Node& node = nodes_[*places_.find(formula)->to_int()];
    if (!node.value)
      node.value = formula.is_sum() ? read_sum(formula) : read_product(node.parts);
    return *node.value;
  }

private:
  struct Node {
    std::vector<Part> parts;
    std::optional<Fraction> value;
  };

  std::vector<Part> parts_of(const Expr& formula) const {
    std::vector<Part> parts;
    if (formula.is_sum() || formula.is_product()) {
      for (const Expr& operand : formula.operands())
        parts.push_back({operand, 1, false});
      return parts;
    }
    if (!formula.is_power())
      return {{formula, 1, true}};
    if (mode_ == Mode::WholeExponents && formula.is_exp() && formula.exponent().is_sum() &&
        formula.has_symbols())
      return {{formula, 1, true}};
    if (mode_ != Mode::ReciprocalsAsGenerators)
      return split_power(formula);
    const Expr& exponent = formula.exponent();
    if (formula.base().is_sum() && exponent.is_number() && exponent.number() > 1)
      return split_power(formula);
    if (const auto whole = exponent.to_int(); whole && *whole > 0)
      return {{formula.base(), *whole, false}};
    return {{formula, 1, true}};
  }

  void scan(const Expr& formula) {
    if (formula.is_number() || places_.find(formula) != nullptr)
      return;
    spend();
    const std::vector<Part> parts = parts_of(formula);
    places_.set(formula, static_cast<std::int64_t>(nodes_.size()));
    nodes_.push_back({parts, std::nullopt});
    for (const Part& part : parts)
      if (part.is_generator)
        generators_.push_back(part.base);
      else
        scan(part.base);
  }

  Fraction read_sum(const Expr& formula) {
    std::vector<Fraction> terms;
    for (const Expr& term : formula.operands())
      terms.push_back(read(term));
    for (std::size_t stride = 1; stride < terms.size(); stride *= 2)
      for (std::size_t index = 0; index + stride < terms.size(); index += 2 * stride)
        terms[index] += terms[index + stride];
    return terms.front();
  }

  Fraction read_product(const std::vector<Part>& parts) {
    std::optional<Fraction> result;
    for (const Part& part : parts) {
      const Fraction base = part.is_generator ? generator(part.base) : read(part.base);
      const Fraction power = part.exponent == 1 ? base : base.pow(part.exponent);
      result = result ? *result * power : power;
    }
    return result.value_or(1);
  }

  Fraction generator(const Expr& formula) const {
    return make_polynomial(ring_, [&](auto* result, auto* context) {
      fmpq_mpoly_gen(result, *ring_->index_of(formula), context);
    });
  }

  Mode mode_;
  ExprMap places_;
  std::vector<Node> nodes_;
  std::vector<Expr> generators_;
  Ref<Ring> ring_;
};

} // namespace

Fraction to_fraction(const Expr& formula) {
  if (formula.is_number())
    return formula.number();
  return Reader({formula}, Reader::Mode::Usual).read(formula);
}

Fraction to_fraction_with_whole_exponents(const Expr& formula) {
  return formula.is_number() ? formula.number()
                             : Reader({formula}, Reader::Mode::WholeExponents).read(formula);
}

std::vector<Fraction> to_fractions(Operands formulas) {
  Reader reader(formulas, Reader::Mode::Usual);
  std::vector<Fraction> fractions;
  for (const Expr& formula : formulas)
    fractions.push_back(reader.read(formula));
  return fractions;
}

std::optional<Polynomial> to_polynomial(const Expr& formula) {
  const Fraction fraction = to_fraction(formula);
  return fraction.is_polynomial() ? std::optional(fraction.numerator()) : std::nullopt;
}

std::optional<Fraction> to_fraction_in(const Expr& formula, const Expr& x) {
  const Fraction fraction = to_fraction(formula);
  for (const Expr& generator : fraction.generators())
    if (generator != x && depends_on(generator, x))
      return std::nullopt;
  return fraction;
}

Polynomial to_polynomial_with_reciprocals(const Expr& formula) {
  const Fraction fraction = Reader({formula}, Reader::Mode::ReciprocalsAsGenerators).read(formula);
  // The square of a root may have brought a denominator back.
  if (fraction.is_polynomial())
    return fraction.numerator();
  return fraction.numerator() * Polynomial::generator(1 / fraction.denominator().formula());
}

} // namespace flx
