// The coefficients of exponentials, waves and binomials are known, and those of their sums, shifts and
// integrals follow.

#include "algebra/series/general_term.hpp"

#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/poly/univariate.hpp"
#include "algebra/series/taylor.hpp"
#include "algebra/simplify/simplify.hpp"
#include "algebra/simplify/trigonometric.hpp"
#include "algebra/simplify/zero.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>
#include <numeric>

namespace flx {
namespace {

/// Adds `formula` to the coefficients whose index leaves `residue` when divided by `modulus`.
struct Piece {
  Expr formula;
  std::int64_t modulus = 1;
  std::int64_t residue = 0;
};

/// The coefficients from the index `start` on.
struct Tail {
  std::vector<Piece> pieces;
  std::int64_t start = 0;
};

/// `offset + slope*h^degree`.
struct Binomial {
  Expr offset;
  Expr slope;
  std::int64_t degree;
};

/// Finds tails of series in powers of `h`, in terms of the index `n`.
class TailFinder {
public:
  TailFinder(const Expr& h, const Expr& n) : h_(h), n_(n) {}

  std::optional<Tail> of(const Expr& formula, int rewrites_left = 3) {
    spend();
    if (const auto polynomial = to_univariate(formula, h_))
      return Tail{{}, polynomial->degree() + 1};
    if (auto tail = formula.is_sum() ? of_sum(formula, rewrites_left) : of_product(formula, rewrites_left))
      return tail;
    if (rewrites_left == 0)
      return std::nullopt;
    if (const auto fraction = to_fraction_in(formula, h_))
      return of_rational(*fraction);
    const auto polynomial = to_polynomial_with_reciprocals(formula);
    const Expr other = combine_angles(polynomial);
    return other == formula ? std::nullopt : of(other, rewrites_left - 1);
  }

private:
  std::optional<Binomial> as_binomial(const Expr& formula) const {
    const auto coefficients = coefficients_in(formula, h_);
    if (!coefficients || coefficients->size() < 2 ||
        !std::all_of(coefficients->begin() + 1, coefficients->end() - 1,
                     [](const Expr& c) { return c.is_zero(); }))
      return std::nullopt;
    return Binomial{coefficients->front(), coefficients->back(),
                    static_cast<std::int64_t>(coefficients->size()) - 1};
  }

  /// Of `factor*h^shift*f(h^stretch)`, from the tail of `f`.
  Tail moved(Tail tail, const Expr& factor, std::int64_t shift, std::int64_t stretch = 1) const {
    for (auto& [formula, modulus, residue] : tail.pieces) {
      formula = factor * substitute(formula, n_, (n_ - shift) / stretch);
      modulus *= stretch;
      residue = ((residue * stretch + shift) % modulus + modulus) % modulus;
    }
    tail.start = std::max<std::int64_t>(0, tail.start * stretch + shift);
    return tail;
  }

  static void append(Tail& total, const Tail& part) {
    total.pieces.insert(total.pieces.end(), part.pieces.begin(), part.pieces.end());
    total.start = std::max(total.start, part.start);
  }

  std::optional<Tail> of_sum(const Expr& formula, int rewrites_left) {
    Tail total;
    for (const Expr& term : formula.operands()) {
      const auto part = of(term, rewrites_left);
      if (!part)
        return std::nullopt;
      append(total, *part);
    }
    return total;
  }

  std::optional<Tail> of_product(const Expr& formula, int rewrites_left) {
    const auto [constant, varying] = split_factors(formula, h_);
    std::int64_t shift = 0;
    for (const Expr& factor : varying.factors())
      if (factor.base() == h_)
        shift = factor.exponent().to_int().value_or(0);
    const Expr core = varying / pow(h_, shift);
    const auto tail = core != formula ? of(core, rewrites_left) : of_core(core, rewrites_left);
    return tail ? std::optional(moved(*tail, constant, shift)) : std::nullopt;
  }

  std::optional<Tail> of_core(const Expr& node, int rewrites_left) {
    if (node.is_product())
      return of_damped_wave(node);
    if (node.is_power())
      return of_power(node.base(), node.exponent());
    if (node.is(fn::sin) || node.is(fn::cos) || node.is(fn::sinh) || node.is(fn::cosh))
      return of_wave(node);
    if (!node.is_call() || rewrites_left == 0 || node.function().partial == nullptr)
      return std::nullopt;
    auto slope = of(diff(node, h_), rewrites_left - 1);
    return slope ? std::optional(moved(moved(*slope, 1, 1), 1 / n_, 0)) : std::nullopt;
  }

  std::optional<Tail> of_power(const Expr& base, const Expr& exponent) const {
    const auto inner = as_binomial(depends_on(exponent, h_) ? exponent : base);
    if (!inner || (depends_on(exponent, h_) ? depends_on(base, h_) : inner->offset.is_zero()))
      return std::nullopt;
    if (depends_on(exponent, h_))
      return moved({{{pow(inner->slope * fn::ln(base), n_) / fn::factorial(n_)}}}, pow(base, inner->offset),
                   0, inner->degree);
    const Expr ratio = inner->slope / inner->offset;
    Expr coefficient = fn::binomial(exponent, n_) * pow(ratio, n_);
    if (const auto whole = exponent.to_int(); whole && *whole < 0)
      coefficient = fn::binomial(n_ - exponent - 1, -exponent - 1) * pow(-ratio, n_);
    else if (exponent == rational(-1, 2))
      coefficient = fn::binomial(2 * n_, n_) * pow(-ratio / 4, n_);
    return moved({{{coefficient}}}, pow(inner->offset, exponent), 0, inner->degree);
  }

  std::optional<Tail> of_wave(const Expr& call) const {
    const auto inner = as_binomial(call.operand(0));
    if (!inner)
      return std::nullopt;
    const Expr z = fresh_symbol("z");
    const Expr sign = call.is(fn::sin) || call.is(fn::cos) ? -1 : 1;
    const Expr size = pow(inner->slope, n_) / fn::factorial(n_);
    const Expr even = call.function()(inner->offset) * pow(sign, n_ / 2);
    const Expr odd = substitute(diff(call.function()(z), z), z, inner->offset) * pow(sign, (n_ - 1) / 2);
    return moved({{{even * size, 2, 0}, {odd * size, 2, 1}}}, 1, 0, inner->degree);
  }

  /// Each derivative of `euler^(a*h)*sin(b*h + c)` scales it by the length of `(a, b)` and turns it by the
  /// angle.
  std::optional<Tail> of_damped_wave(const Expr& node) const {
    if (node.operands().size() != 2)
      return std::nullopt;
    const Expr& growth = node.operand(node.operand(0).is_exp() ? 0 : 1);
    const Expr wave = node / growth;
    if (!growth.is_exp() || !(wave.is(fn::sin) || wave.is(fn::cos)))
      return std::nullopt;
    const auto a = as_binomial(growth.exponent());
    const auto b = as_binomial(wave.operand(0));
    if (!a || !b || a->degree != b->degree || !is_real(a->slope) || !is_real(b->slope))
      return std::nullopt;
    const Expr coefficient = pow(pow(a->slope, 2) + pow(b->slope, 2), n_ / 2) / fn::factorial(n_) *
                             wave.function()(b->offset + n_ * fn::arctan2(b->slope, a->slope));
    return moved({{{coefficient}}}, exp(a->offset), 0, a->degree);
  }

  std::optional<Tail> of_rational(const Fraction& fraction) {
    const PartialFractions parts = partial_fractions(fraction, h_);
    Tail total{{}, parts.polynomial.degree() + 1};
    for (const auto& [numerator, base, exponent] : parts.fractions) {
      if (base[0].is_zero())
        continue;
      auto reciprocal = of_power(base.formula(h_), -exponent);
      if (!reciprocal && base.degree() == 2 && exponent == 1)
        reciprocal = of_quadratic(base[1].formula(), base[0].formula());
      if (!reciprocal)
        return std::nullopt;
      for (std::int64_t power = 0; power <= numerator.degree(); ++power)
        append(total, moved(*reciprocal, numerator[power].formula(), power));
    }
    return total;
  }

  /// Of `1/(h^2 + p*h + q)`, by Binet's formula.
  std::optional<Tail> of_quadratic(const Expr& p, const Expr& q) const {
    const Expr discriminant = expand(p * p - 4 * q);
    if (is_negative(discriminant)) {
      const Expr angle = fn::arctan2(sqrt(-discriminant), -p);
      return Tail{{{2 * fn::sin((n_ + 1) * angle) / sqrt(-discriminant) * pow(q, -(n_ + 1) / 2)}}};
    }
    const auto power = [&](int sign) {
      return pow(simplify((sign * sqrt(discriminant) - p) / (2 * q)), n_ + 1);
    };
    return Tail{{{(power(1) - power(-1)) / sqrt(discriminant)}}};
  }

  const Expr& h_;
  const Expr& n_;
};

/// The tail's coefficient times `power`, as a choice among residue classes.
std::optional<Expr> as_choice(const Tail& tail, const Expr& n, const Expr& power) {
  constexpr std::int64_t most_classes = 64;
  std::int64_t period = 1;
  for (const Piece& piece : tail.pieces)
    if ((period = std::lcm(period, piece.modulus)) > most_classes)
      return std::nullopt;
  std::vector<Expr> classes(period);
  for (const Piece& piece : tail.pieces)
    for (std::int64_t residue = piece.residue; residue < period; residue += piece.modulus)
      classes[residue] += piece.formula;
  const bool has_gaps = std::find(classes.begin(), classes.end(), 0) != classes.end();
  const Expr usual = has_gaps ? 0 : classes.back();
  Expr result = usual * power;
  for (std::int64_t residue = period - 1; residue >= 0; --residue)
    if (classes[residue] != usual)
      result = fn::choose(fn::equal(fn::modulo(period, n), residue), classes[residue] * power, result);
  return result;
}

std::optional<Expr> general_term(const Expr& formula, const Expr& x, const Expr& point, const Expr& n) {
  constexpr std::int64_t latest_start = 64;
  constexpr std::int64_t terms_checked = 6;
  const Expr h = fresh_symbol("h");
  const auto tail = TailFinder(h, n).of(substitute(formula, x, point + h));
  if (!tail || tail->start > latest_start)
    return std::nullopt;
  const auto coefficient = as_choice(*tail, n, 1);
  const auto actual = taylor_coefficients(formula, x, point, tail->start + terms_checked);
  if (!coefficient || !actual)
    return std::nullopt;
  const auto fits = [&](std::int64_t index) {
    try {
      return proves_zero(substitute(*coefficient, n, index) - (*actual)[index]);
    } catch (const MathError&) {
      return false;
    }
  };
  std::int64_t start = tail->start + terms_checked + 1;
  while (start > 0 && fits(start - 1))
    --start;
  if (start > tail->start)
    return std::nullopt;
  Expr term = *as_choice(*tail, n, pow(x - point, n));
  if (std::find(actual->begin(), actual->begin() + start, 0) != actual->begin() + start)
    term = fn::choose(start == 1 ? fn::equal(n, 0) : fn::less(n, start), 0, term);
  for (std::int64_t index = start - 1; index >= 0; --index)
    if (!(*actual)[index].is_zero())
      term = fn::choose(fn::equal(n, index), (*actual)[index] * pow(x - point, index), term);
  return term;
}

} // namespace

std::optional<Expr> general_taylor_term(const Expr& formula, const Expr& x, const Expr& point,
                                        const Expr& n) {
  constexpr std::uint64_t steps = 2'000'000;
  return within_budget(steps, [&]() -> std::optional<Expr> {
    try {
      // The index is no whole number to the constructors, since the pieces also take it at halves.
      const Expr index = fresh_symbol("n");
      const auto term = general_term(formula, x, point, index);
      return term ? std::optional(substitute(*term, index, n)) : std::nullopt;
    } catch (const MathError&) {
      return std::nullopt;
    }
  });
}

} // namespace flx
