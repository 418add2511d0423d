#include "algebra/cases/assumptions.hpp"
#include "algebra/cases/locus.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/sum/methods.hpp"
#include "algebra/sum/validity.hpp"
#include "algebra/sum/waves.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::summing {
namespace {

using namespace solving;

/// A sum and its closed form are continuous in the parameters that are not whole, so a divisor in those alone
/// matters only if it shows in the closed form.
void assume_whole_factors_nonzero(const Expr& product) {
  for (const Expr& factor : product.factors())
    if (any_node(factor, [](const Expr& node) { return node.is_symbol() && is_integer_valued(node); }))
      assume_nonzero(factor);
}

/// A value of `multiplier*kernel`, which it has while its divisor is not 0.
struct BoundaryTerm {
  Expr value;
  Expr divisor;
  Expr kernel;

  /// The divisor may have cancelled, or the multiplier may hide a pole of a gamma in the kernel.
  bool assume_finite() const {
    assume_whole_factors_nonzero(divisor);
    const Operands factors = kernel.factors();
    return std::all_of(factors.begin(), factors.end(), [](const Expr& factor) {
      return !factor.base().is_call() || assume_has_value(factor);
    });
  }
};

std::optional<BoundaryTerm> group_at(const Fraction& multiplier, const Expr& kernel, const Expr& k,
                                     const Expr& index) {
  try {
    const Fraction at = to_fraction(index);
    const Expr there = substitute(kernel, k, index);
    if (contains(gaps_of(there), truth(true)))
      return std::nullopt;
    return BoundaryTerm{multiplier.compose(k, at).factored() * there,
                        Fraction(multiplier.denominator()).compose(k, at).factored(), there};
  } catch (const MathError&) {
    return std::nullopt;
  }
}

/// Poles of the certificate inside the range do no harm: the terms telescope on a line just beside the
/// integers, and their sum is continuous.
std::optional<Expr> gosper_sum(const Group& term, const Indices& indices) {
  const auto& [k, from, to] = indices;
  const auto telescoper = gosper(*term_ratio(term.kernel, k), {term.multiplier}, k);
  if (!telescoper)
    return std::nullopt;
  // G(k + 1) is also G(k) and a term, and one of the two may have a value where the other has none.
  const auto after = [&](const Expr& index) {
    auto own = group_at(telescoper->certificate + term.multiplier, term.kernel, indices.k, index);
    const auto next = group_at(telescoper->certificate, term.kernel, indices.k, index + 1);
    const bool takes_next = next && leaves_gammas(term.kernel, indices.k, index + 1).is(Constant::False) &&
                            (!own || shortest({own->value, next->value}) != own->value);
    return takes_next ? next : own;
  };
  const auto end = after(to);
  if (!end || !end->assume_finite())
    return std::nullopt;
  if (const auto start = group_at(telescoper->certificate, term.kernel, k, from))
    return start->assume_finite() ? std::optional(end->value - start->value) : std::nullopt;
  const auto second = after(from);
  const auto first = group_at(term.multiplier, term.kernel, k, from);
  if (!second || !first || !second->assume_finite() || !first->assume_finite())
    return std::nullopt;
  return end->value - second->value + first->value;
}

/// The first `n` from which on none of a recurrence's exceptions holds. Those that also need a parameter
/// which is not whole to have some value are left out, by continuity.
std::optional<Rational> first_regular(const std::vector<Expr>& exceptions, const Expr& n, Rational first) {
  for (const Expr& exception : exceptions) {
    const std::vector<Expr> symbols = free_symbols(exception);
    if (!depends_on(exception, n)) {
      assume_not(exception);
    } else if (symbols.size() == 1) {
      const auto points = whole_solutions(exception, n);
      if (!points)
        return std::nullopt;
      for (const Rational& point : *points)
        first = std::max(first, point + 1);
    } else if (std::all_of(symbols.begin(), symbols.end(), is_integer_valued) &&
               !loci_of(exception).empty()) {
      return std::nullopt;
    }
  }
  return first;
}

/// Summation by parts: `digamma(k + c)` has the difference `1/(k + c)`.
std::optional<Expr> harmonic_sum(const Expr& term, const Indices& indices) {
  const auto& [k, from, to] = indices;
  for (const Expr& factor : term.factors()) {
    const auto weight = factor.is(fn::digamma) ? to_univariate(term / factor, k) : std::nullopt;
    if (!weight || depends_on(factor.operand(0) - k, k))
      continue;
    const Expr j = fresh_symbol("j", {.integer = true});
    const Expr partial = *rational_sum(weight->in(j), {j, from, k});
    const auto rest = rational_sum(to_fraction(partial / factor.operand(0)), indices);
    if (rest)
      return substitute(partial, k, to) * substitute(factor, k, to + 1) - *rest;
  }
  return std::nullopt;
}

std::optional<Expr> logarithm_sum(const Expr& term, const Indices& indices) {
  const auto [weight, varying] = split_factors(term, indices.k);
  const auto whole =
      varying.is(fn::ln) && is_real(varying) ? finite_product(varying.operand(0), indices) : std::nullopt;
  return whole ? std::optional(weight * fn::ln(neat(*whole))) : std::nullopt;
}

Expr with_rational_denominator(const Expr& formula, const Expr& k) {
  Fraction fraction = to_fraction(formula);
  for (const Expr& generator : fraction.denominator().generators())
    if (is_radical_generator(generator) && depends_on(generator, k))
      fraction = fraction.rationalized(generator);
  return expand(fraction.formula());
}

std::optional<Expr> telescoping_sum(const Expr& summand, const Indices& indices) {
  std::vector<Weighted> parts;
  for (const Expr& term : summand.terms())
    parts.push_back(split_factors(term, indices.k));
  const auto telescoped = telescope(parts, indices.k);
  if (!telescoped)
    return std::nullopt;
  std::vector<Expr> terms;
  for (const auto& [weight, part] : *telescoped)
    terms.push_back(
        weight * (substitute(part, indices.k, indices.to + 1) - substitute(part, indices.k, indices.from)));
  return sum(terms);
}

std::optional<Expr> sum_of_others(const std::vector<Expr>& others, const Indices& indices) {
  if (auto value = telescoping_sum(sum(others), indices))
    return value;
  if (auto value = telescoping_sum(with_rational_denominator(sum(others), indices.k), indices))
    return value;
  std::vector<Expr> values;
  for (const Expr& term : others) {
    auto value = logarithm_sum(term, indices);
    value = value ? value : harmonic_sum(term, indices);
    value = value ? value : finite_wave_sum(term, indices);
    if (!value)
      return std::nullopt;
    values.push_back(*value);
  }
  return sum(values);
}

} // namespace

Expr first_terms(const Function& repetition, const Expr& term, const Expr& k, const Rational& first,
                 const Rational& end) {
  check_cells((end - first).to_double());
  std::vector<Expr> terms;
  for (Rational index = first; index < end; index += 1)
    terms.push_back(substitute(term, k, index));
  return &repetition == &fn::summation ? sum(terms) : product(terms);
}

std::optional<std::vector<Weighted>> telescope(const std::vector<Weighted>& parts, const Expr& k) {
  constexpr int farthest = 8;
  std::vector<Weighted> telescoped;
  ExprMap left_over;
  for (const auto& [weight, part] : parts) {
    const auto back = [&, &own = part](int shift) { return expand(substitute(own, k, k - shift)); };
    int shift = farthest;
    while (shift > 0 &&
           std::none_of(parts.begin(), parts.end(), [first = back(shift)](const Weighted& other) {
             return expand(other.second) == first;
           }))
      --shift;
    for (int step = 1; step <= shift; ++step)
      telescoped.emplace_back(weight, back(step));
    const Expr* known = left_over.find(back(shift));
    left_over.set(back(shift), weight + (known != nullptr ? *known : 0));
  }
  for (const auto& [part, weight] : left_over.entries())
    if (!expand(weight).is_zero())
      return std::nullopt;
  return telescoped;
}

std::optional<Expr> sum_by_recurrence(const Group& term, const Indices& indices) {
  const auto& [k, from, to] = indices;
  const std::vector<Expr> symbols = free_symbols(to);
  if (symbols.size() != 1 || !from.is_number())
    return std::nullopt;
  const Expr& n = symbols[0];
  const Expr whole = term.formula();
  const auto slope = (substitute(to, n, n + 1) - to).to_int();
  const auto next = term_ratio(whole, n);
  if (!slope || *slope < 1 || !next || !depends_on(whole, n))
    return std::nullopt;
  const auto telescoper = gosper(*term_ratio(whole, k), {*next, 1}, k);
  if (!telescoper || telescoper->weights[1].is_zero())
    return std::nullopt;
  // S(n + 1) + weight*S(n) is what the telescoped terms leave at the ends, and the terms beyond those.
  const Fraction& weight = telescoper->weights[1];
  const auto end = group_at((telescoper->certificate + weight) * term.multiplier, term.kernel, k, to);
  const auto start = group_at(telescoper->certificate * term.multiplier, term.kernel, k, from);
  if (!end || !start)
    return std::nullopt;
  Expr left = end->value - start->value;
  std::vector<Expr> exceptions;
  {
    const Assumptions assumptions;
    bool is_finite = end->assume_finite() && start->assume_finite();
    for (std::int64_t step = 0; step <= *slope; ++step) {
      const auto beyond =
          group_at(shifted(term.multiplier, n, 1), substitute(term.kernel, n, n + 1), k, to + step);
      is_finite = is_finite && beyond && beyond->assume_finite();
      left += beyond ? beyond->value : 0;
    }
    left = factor(with_joined_gammas(left));
    if (!is_finite || !assume_has_value(left))
      return std::nullopt;
    // These are the leading and the trailing coefficient of the recurrence.
    assume_whole_factors_nonzero(Fraction(weight.numerator() * weight.denominator()).factored());
    for (const Expr& index : {from, to})
      assume_not(leaves_gammas(whole, k, index));
    exceptions = assumptions.exceptions();
  }
  const Rational least = std::max<Rational>(0, ((from - substitute(to, n, 0)) / *slope).number().ceil());
  const auto regular = first_regular(exceptions, n, least);
  if (!regular)
    return std::nullopt;
  const Rational& first = *regular;
  assume_not(fn::less(n, first));
  const Expr j = fresh_symbol("j", {.integer = true, .lower = Bound{first, true}});
  const auto growth = finite_product(substitute((-weight).factored(), n, j), {j, first, n - 1});
  if (!growth)
    return std::nullopt;
  const auto forced =
      left.is_zero() ? left
                     : finite_sum(substitute(left, n, j) / substitute(*growth, n, j + 1), {j, first, n - 1});
  const Expr initial = first_terms(fn::summation, substitute(whole, n, first), k, from.number(),
                                   substitute(to, n, first).number() + 1);
  return forced ? std::optional(*growth * (factor(initial) + *forced)) : std::nullopt;
}

std::optional<Expr> finite_sum(const Expr& term, const Indices& indices) {
  const Groups groups = group_terms(term, indices.k);
  std::vector<Expr> values;
  for (const Group& group : groups.hypergeometric) {
    auto value = group.kernel.is_one() ? rational_sum(group.multiplier, indices) : gosper_sum(group, indices);
    value = value ? value : sum_by_recurrence(group, indices);
    if (!value)
      return std::nullopt;
    values.push_back(*value);
  }
  const auto rest = groups.others.empty() ? Expr(0) : sum_of_others(groups.others, indices);
  return rest ? std::optional(sum(values) + *rest) : std::nullopt;
}

} // namespace flx::summing
