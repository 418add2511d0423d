#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/sum/methods.hpp"
#include "algebra/sum/waves.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::summing {
namespace {

using namespace solving;

/// `multiplier*kernel` at an index.
std::optional<Expr> group_at(const Fraction& multiplier, const Expr& kernel, const Expr& k,
                             const Expr& index) {
  return if_defined(
      [&] { return multiplier.compose(k, to_fraction(index)).factored() * substitute(kernel, k, index); });
}

std::optional<Expr> gosper_sum(const Group& term, const Indices& indices) {
  const auto& [k, from, to] = indices;
  const auto telescoper = gosper(*term_ratio(term.kernel, k), {term.multiplier}, k);
  if (!telescoper)
    return std::nullopt;
  // G(k + 1) is also G(k) and a term, and one of the two may have a value where the other has none.
  const auto after = [&](const Expr& index) -> std::optional<Expr> {
    std::vector<Expr> forms;
    for (const auto& form :
         {group_at(telescoper->certificate + term.multiplier, term.kernel, indices.k, index),
          group_at(telescoper->certificate, term.kernel, indices.k, index + 1)})
      if (form)
        forms.push_back(*form);
    return forms.empty() ? std::nullopt : std::optional(shortest(forms));
  };
  const auto end = after(to);
  const auto start = group_at(telescoper->certificate, term.kernel, k, from);
  if (end && start)
    return *end - *start;
  const auto second = after(from);
  return end && second ? std::optional(*end - *second + substitute(term.formula(), k, from)) : std::nullopt;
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
  Expr left = *end - *start;
  for (std::int64_t step = 0; step <= *slope; ++step)
    left += substitute(whole, {n, k}, {n + 1, to + step});
  left = factor(with_joined_gammas(left));
  const Rational least = std::max<Rational>(0, ((from - substitute(to, n, 0)) / *slope).number().ceil());
  const Rational first = beyond_integer_roots(
      weight, n, beyond_integer_roots(1 / Fraction(telescoper->certificate.denominator()), n, least));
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
