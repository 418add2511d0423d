#include "algebra/solve/zeros/methods.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/formulas.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/radicals.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::solving {
namespace {

constexpr int deepest = 40;
constexpr std::uint64_t method_steps = 5'000'000;

/// Definitions in place of calls, and powers of primes in place of those of other numbers.
Expr in_basic_terms(const Expr& formula, const Expr& x) {
  return transform(formula, [&](const Expr& node) {
    if (node.is(fn::ln) && (is_constant(node) ? is_real(node) : !x.symbol().range.complex))
      return split_logarithm(node.operand(0));
    const bool is_defined = node.is_call() && node.function().definition != nullptr;
    if (is_defined && (depends_on(node, x) || node.is(fn::log)) && !is_condition(node))
      return in_basic_terms(node.function().definition(application(node)), x);
    if (!node.is_power() || !node.base().is_number() || !is_positive(node.base()) || !depends_on(node, x))
      return node;
    std::vector<Expr> factors;
    for (const PrimePower& power : split_into_powers(node.base().number()))
      factors.push_back(
          pow(power.base.with_decimal(false), power.exponent.with_decimal(false) * node.exponent()));
    return product(factors);
  });
}

/// Solves for the outermost power or call that holds every occurrence of the unknown.
Zeros by_substitution(const Expr& formula, const Search& search) {
  std::vector<Expr> inner = nodes_with(formula, search.x, [](const Expr& node) {
    return (node.is_power() || node.is_call()) && !is_condition(node);
  });
  constexpr std::size_t most_tried = 24;
  std::reverse(inner.begin(), inner.end());
  inner.resize(std::min(inner.size(), most_tried));
  const Expr u = fresh_symbol("u", {.complex = search.complex});
  for (const Expr& node : inner)
    if (const auto outer = value_at(formula, node, u); outer && !depends_on(*outer, search.x))
      if (Zeros found = zeros_of_composition(*outer, u, node, search); found.complete)
        return found;
  return Zeros::unknown();
}

/// What a method assumed counts only if it succeeds.
Zeros attempt(Zeros (*method)(const Expr&, const Search&), const Expr& formula, const Search& search) {
  Zeros found = Zeros::unknown();
  const std::vector<Expr> exceptions = exceptions_of([&] {
    try {
      found =
          within_budget(method_steps, [&] { return std::optional(method(formula, search)); }).value_or(found);
    } catch (const MathError&) {
      found = Zeros::unknown();
    }
  });
  if (found.complete)
    std::for_each(exceptions.begin(), exceptions.end(), assume_not);
  return found;
}

Zeros as_polynomial(const Expr& formula, const Search& search) {
  const auto coefficients = coefficients_in(formula, search.x);
  return coefficients ? polynomial_zeros(*coefficients, search) : Zeros::unknown();
}

/// `written` has the same zeros, and may read better in a root that has no closed form.
Zeros zeros_of_irreducible(const Expr& formula, const Expr& written, const Search& search) {
  for (const auto method : {as_polynomial, by_substitution, exponential_zeros, logarithmic_zeros,
                            radical_zeros, circular_zeros, inverse_circular_zeros})
    if (Zeros found = attempt(method, formula, search.closed_only()); found.complete)
      return found;
  if (!search.numeric || search.complex)
    return Zeros::unknown();
  for (const auto method : {by_substitution, exponential_zeros})
    if (Zeros found = attempt(method, formula, search); found.complete)
      return found;
  const auto method = has_parameters(formula, search.x) ? monotonic_zeros : numeric_zeros;
  if (written != formula && real_domain(written, search.x).is(Constant::True))
    if (Zeros found = attempt(method, written, search); found.complete)
      return found;
  return attempt(method, formula, search);
}

/// A rational function whose few real roots are found far sooner by search than by isolating all complex
/// ones.
bool is_of_high_degree(const Expr& formula, const Expr& x) {
  const auto is_irrational = [](const Expr& node) { return node.is_call() || !node.exponent().is_integer(); };
  const auto is_high = [](const Expr& node) {
    return node.exponent().is_integer() && node.exponent().number().abs() > (node.base().is_sum() ? 30 : 90);
  };
  return !has_parameters(formula, x) && nodes_with(formula, x, is_irrational).empty() &&
         !nodes_with(formula, x, is_high).empty();
}

bool is_plain_factor(const Expr& formula) { return formula.is_product() || formula.is_power(); }

} // namespace

void Zeros::join(const Zeros& other) {
  candidates.insert(candidates.end(), other.candidates.begin(), other.candidates.end());
  complete = complete && other.complete;
  isolated = isolated && other.isolated;
}

Zeros Zeros::doubted() const {
  Zeros result = *this;
  for (Candidate& candidate : result.candidates)
    candidate.certain = false;
  return result;
}

Zeros Zeros::where(const Expr& inequality, const Expr& formula, const Search& search) const {
  if (!Assumptions::are_collected() || search.complex || !has_parameters(formula, search.x))
    return doubted();
  const Expr test = all_of({real_domain(formula, search.x), inequality});
  Zeros result = *this;
  for (Candidate& candidate : result.candidates)
    candidate.guard =
        all_of({candidate.guard, value_at(test, search.x, candidate.value).value_or(truth(false))});
  return result;
}

std::optional<std::vector<Expr>> vanishing_factors(const Expr& formula, const Expr& x) {
  const Fraction fraction = to_fraction(in_basic_terms(formula, x));
  if (fraction.is_zero())
    return std::nullopt;
  std::vector<Expr> factors;
  for (const Factor& factor : irreducible_factors(fraction.numerator()).factors)
    if (const Expr base = factor.base.formula(); depends_on(base, x) && !is_nonzero(base))
      factors.push_back(base);
    else if (!depends_on(base, x))
      assume_nonzero(base);
  return factors;
}

Zeros zeros_of_each(Operands formulas, const Search& search) {
  Zeros all;
  for (const Expr& formula : formulas)
    if (all.complete || search.numeric)
      all.join(zeros_of(formula, search));
  return all;
}

Zeros zeros_of(const Expr& formula, const Search& outer_search) {
  spend(10);
  Search search = outer_search;
  const Expr& x = search.x;
  if (!depends_on(formula, x)) {
    assume_nonzero(formula);
    return {{}, true, is_constant(formula) ? decide_zero(formula) == false : decide_zero(formula) != true};
  }
  if (++search.depth > deepest)
    return Zeros::unknown();
  if (is_nonzero(formula))
    return {};
  if (const auto line = as_linear(formula, x); line && decide_zero(line->slope) != true) {
    assume_nonzero(line->slope);
    return {{{-line->offset / line->slope}}};
  }
  if (formula.is_product())
    return zeros_of_each(formula.operands(), search);
  if (is_plain_factor(formula))
    return is_negative(formula.exponent()) ? Zeros() : zeros_of(formula.base(), search);
  if (Zeros found = attempt(by_substitution, formula, search.closed_only()); found.complete)
    return found;
  if (auto found = zeros_in_pieces(formula, search))
    return *found;
  if (!search.complex && is_of_high_degree(formula, x))
    if (Zeros found = attempt(numeric_zeros, numerator(formula), search); found.complete)
      return found;
  const auto factors = vanishing_factors(formula, x);
  if (!factors)
    return {{}, true, false};
  Zeros all;
  for (const Expr& factor : *factors) {
    // Definitions may have brought in pieces, and a radical alone is a power.
    auto found = is_plain_factor(factor) ? zeros_of(factor, search) : zeros_in_pieces(factor, search);
    if (all.complete || search.numeric)
      all.join(found ? *found
                     : zeros_of_irreducible(
                           factor, factors->size() == 1 ? shortest({formula, factor}) : factor, search));
  }
  return all;
}

} // namespace flx::solving
