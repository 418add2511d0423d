// Sums of exponentials and sums of logarithms.

#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/zeros/methods.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx::solving {
namespace {

constexpr std::int64_t highest_degree = 200;

/// A term as `coefficient*exp(exponent)`.
struct Exponential {
  Expr coefficient;
  Expr exponent;
};

/// `positives` are known to be positive, so their powers are exponentials too.
std::optional<Exponential> as_exponential(const Expr& term, const Expr& x, Operands positives) {
  const auto [constant, varying] = split_factors(term, x);
  Exponential result{constant, 0};
  for (const Expr& factor : varying.factors()) {
    const Expr& base = factor.base();
    const bool mirrored = factor.exponent().is_integer() && contains(positives, spread_coefficient(-base));
    if (depends_on(base, x) ? !mirrored && !contains(positives, base) : is_nonpositive(base))
      return std::nullopt;
    result.coefficient *= mirrored ? pow(-1, factor.exponent()) : 1;
    result.exponent += factor.exponent() * split_logarithm(spread_coefficient(mirrored ? -base : base));
  }
  const auto [offset, rest] = split_terms(expand(result.exponent), x);
  return Exponential{result.coefficient * exp(offset), rest};
}

std::vector<Expr> logarithms_in(const Expr& formula, const Expr& x) {
  return nodes_with(formula, x, [](const Expr& node) { return node.is(fn::ln); });
}

} // namespace

Zeros exponential_zeros(const Expr& formula, const Search& search) {
  const Expr& x = search.x;
  if (nodes_with(formula, x, [&](const Expr& node) { return depends_on(node.exponent(), x); }).empty())
    return Zeros::unknown();
  std::vector<Expr> positives;
  for (const Expr& logarithm : search.complex ? std::vector<Expr>() : logarithms_in(formula, x))
    positives.push_back(logarithm.operand(0));
  std::vector<Exponential> terms;
  std::vector<Expr> gaps;
  for (const Expr& term : formula.terms()) {
    const auto parts = as_exponential(term, x, positives);
    if (!parts)
      return Zeros::unknown();
    terms.push_back(*parts);
    gaps.push_back(expand(parts->exponent - terms.front().exponent));
  }
  const auto multiples = as_multiples(gaps);
  if (!multiples)
    return Zeros::unknown();
  const auto [least, most] = std::minmax_element(multiples->counts.begin(), multiples->counts.end());
  if (*most - *least > highest_degree)
    return Zeros::unknown();
  for (const Expr& power :
       nodes_with(formula, x, [&](const Expr& node) { return !depends_on(node.base(), x); }))
    assume_positive_base(power.base(), search);
  const Expr u = fresh_symbol("u", {.complex = search.complex});
  std::vector<Expr> powers;
  powers.reserve(terms.size());
  for (std::size_t index = 0; index < terms.size(); ++index)
    powers.push_back(terms[index].coefficient * pow(u, multiples->counts[index] - *least));
  return zeros_of_composition(sum(powers), u, make_node(ExprKind::Power, {euler(), multiples->unit}), search);
}

Zeros logarithmic_zeros(const Expr& formula, const Search& search) {
  const Polynomial whole = to_fraction(formula).numerator();
  Polynomial rest = whole;
  std::vector<Expr> arguments;
  std::vector<Expr> weights;
  for (const Expr& generator : whole.generators()) {
    if (!depends_on(generator, search.x))
      continue;
    weights.push_back(whole.coefficient(generator, 1).formula());
    if (!generator.is(fn::ln) || whole.degree(generator) > 1 || depends_on(weights.back(), search.x))
      return Zeros::unknown();
    arguments.push_back(generator.operand(0));
    rest = rest.coefficient(generator, 0);
  }
  const auto multiples = as_multiples(weights);
  if (!multiples)
    return Zeros::unknown();
  std::vector<Expr> powers;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    if (std::abs(multiples->counts[index]) > highest_degree)
      return Zeros::unknown();
    powers.push_back(pow(arguments[index], multiples->counts[index]));
  }
  assume_nonzero(multiples->unit);
  const Zeros zeros =
      zeros_of(product(powers) - exp(expand(cancel(-rest.formula() / multiples->unit))), search);
  return search.complex ? zeros.doubted() : zeros;
}

} // namespace flx::solving
