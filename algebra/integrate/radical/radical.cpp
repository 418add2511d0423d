#include "algebra/integrate/radical/radical.hpp"

#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/radical/conic.hpp"
#include "algebra/integrate/radical/curve.hpp"
#include "algebra/integrate/rational/rational.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "runtime/expr/functions.hpp"

#include "algebra/integrate/answer/cost.hpp"
#include "runtime/expr/rewrite.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

/// `rational*step*y`, where `step` is constant in pieces.
struct Term {
  Fraction rational;
  Expr step;
  Radical radical;
  Fraction edges; ///< The zeros and poles of this are where `step` may change.
};

std::optional<Term> separate_step(const RadicalTerm& term, const Expr& x) {
  Term result{term.rational, 1, {1, 1, {}}, 1};
  std::vector<Expr> others;
  const auto take_if_step = [&](const Radical& radical) {
    if (!radical.growth.numerator.is_zero())
      return false;
    result.step *= radical.y;
    result.edges *= radical.rational;
    return true;
  };
  for (const Expr& factor : term.radicals.factors()) {
    const auto radical = normalize_radicals(factor, x);
    if (!radical)
      return std::nullopt;
    if (!take_if_step(*radical)) {
      others.push_back(factor);
      result.radical = *radical;
    }
  }
  if (others.size() > 1) {
    const auto radical = normalize_radicals(product(others), x);
    if (!radical)
      return std::nullopt;
    result.radical = take_if_step(*radical) ? Radical{1, 1, {}} : *radical;
  }
  result.rational *= result.edges * result.radical.rational;
  return result;
}

/// The antiderivative of a polynomial times a step is made continuous, if the step has one edge.
std::optional<Expr> integrate_stepped(const Term& term, const Expr& x) {
  auto result = integrate_rational(term.rational, x);
  if (!result || term.step.is_one())
    return result;
  const std::vector<Univariate> edges = centres_of(1 / term.edges, x);
  if (edges.size() != 1 || term.rational.denominator().degree(x) > 0)
    return term.step * *result;
  const Reduction whole = hermite_reduce(apart(term.rational, x));
  const Univariate& polynomial = whole.solved.polynomial;
  return term.step * factored(polynomial.in(x)-polynomial.at(-edges[0][0] / edges[0][1]), x);
}

std::optional<Expr> integrate_rest(const PartialFractions& rest, const Radical& radical, const Expr& x,
                                   Pipeline& pipeline) {
  if (rest.polynomial.is_zero() && rest.fractions.empty())
    return 0;
  const auto curve = curve_of(radical, x);
  if (!curve)
    return std::nullopt;
  const Fraction denominator = radical.growth.denominator.in(x);
  if (curve->index == 2 && curve->power.degree(x) <= 2) {
    if (const auto result = integrate_on_conic(rest, *curve, x))
      return factored(curve->power / denominator) * *result;
  }
  return integrate_on_curve(sum_of(rest, x) / denominator, *curve, x, pipeline);
}

std::optional<Expr> integrate_term(const Term& term, const Expr& x, Pipeline& pipeline) {
  const Growth& growth = term.radical.growth;
  if (growth.numerator.is_zero())
    return integrate_stepped(term, x);
  const Fraction denominator = growth.denominator.in(x);
  const Reduction reduction = hermite_reduce(apart(term.rational * denominator, x), growth);
  const auto rest = integrate_rest(reduction.rest, term.radical, x, pipeline);
  if (!rest)
    return std::nullopt;
  const Expr solved = compact(reduction.solved, x, term.radical.y, centres_of(1 / denominator, x));
  return term.step * (solved + *rest);
}

/// A simpler formula with the logarithmic derivative of a radical: a rational function or, where `x` has a
/// symbolic exponent inside, a power of `x` times a radical of the rest.
std::optional<Expr> smooth_form(const Expr& radical, const Expr& x) {
  if (const auto normal = normalize_radicals(radical, x); normal && normal->growth.numerator.is_zero())
    return factored(normal->rational, x);
  const auto is_symbolic_power = [&](const Expr& node) {
    return node.base() == x && !node.exponent().is_number();
  };
  if (!radical.is_power() || !any_node(radical.base(), is_symbolic_power))
    return std::nullopt;
  const Expr radicand = multiply_out(radical.base());
  Expr lowest = split_factors(radicand.terms().front(), x).second;
  for (const Expr& term : radicand.terms()) {
    const Expr power = split_factors(term, x).second;
    if (power.base() != x)
      return std::nullopt;
    keep_shorter(lowest, power);
  }
  return pow(x, multiply_out(lowest.exponent() * radical.exponent())) *
         pow(multiply_out(radicand / lowest), radical.exponent());
}

} // namespace

std::optional<Expr> by_radicals(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  const auto terms = as_radical_sum(integrand, x);
  if (!terms)
    return std::nullopt;
  std::vector<Expr> results;
  for (const RadicalTerm& whole : *terms) {
    const auto term = separate_step(whole, x);
    const auto result = term ? integrate_term(*term, x, pipeline) : std::nullopt;
    if (!result)
      return std::nullopt;
    results.push_back(*result);
  }
  return sum(results);
}

std::optional<Expr> by_piecewise_constants(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  const auto is_radical = [&](const Expr& node) {
    return as_root(node) ||
           (node.is_power() && !node.exponent().is_integer() && !depends_on(node.exponent(), x));
  };
  for (const Expr& part : parts_in(integrand, x, is_radical)) {
    const auto smooth = smooth_form(part, x);
    if (!smooth)
      continue;
    const Expr step = fresh_symbol("k");
    if (const auto result = pipeline.integrate(substitute(integrand, part, step * *smooth), x))
      return substitute(*result, step, part / *smooth);
    break;
  }
  return std::nullopt;
}

} // namespace flx::integration
