#include "algebra/sum/validity.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/cases/locus.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/formulas.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/omissions.hpp"

#include <algorithm>

namespace flx::summing {
namespace {

using namespace solving;

constexpr std::int64_t most_solutions = 48;

void add_whole_poles(const Expr& node, const Expr& reached, ExprMap& seen, std::vector<Expr>& gaps) {
  if (!node.has_symbols() || seen.find(node) != nullptr ||
      (node.is_call() && node.function().binding != Binding::None))
    return;
  seen.set(node, node);
  if (node.is(fn::choose)) {
    for (const std::size_t side : {1, 2}) {
      ExprMap inside;
      add_whole_poles(node.operand(side),
                      all_of({reached, side == 1 ? node.operand(0) : logical_not(node.operand(0))}), inside,
                      gaps);
    }
    return;
  }
  for (const Expr& operand : node.operands())
    add_whole_poles(operand, reached, seen, gaps);
  const bool has_poles =
      node.is(fn::gamma) || node.is(fn::factorial) || node.is(fn::digamma) || node.is(fn::polygamma);
  if (has_poles && is_integer_valued(node.operands().back()))
    gaps.push_back(all_of({reached, logical_not(node.function().domain(application(node)))}));
}

/// A singularity that is two conditions, after those of the `if`s that it stands in.
struct PairedGap {
  Expr reached;
  Expr first;
  Expr second;
};

std::optional<PairedGap> as_paired(const Expr& gap) {
  if (!gap.is(fn::all))
    return std::nullopt;
  const std::size_t outer = gap.operands().size() - 2;
  return PairedGap{all_of(gap.operands().take(outer)), gap.operand(outer), gap.operand(outer + 1)};
}

/// Whether a singularity can only be `0^0`, which is 1 in a sum.
bool is_zeroth_power(const Expr& gap) {
  const auto pair = as_paired(gap);
  return pair && pair->first.is(fn::equal) && pair->second.is(fn::less_equal) &&
         pair->second.operand(1).is_zero() && is_nonnegative(pair->second.operand(0)) &&
         is_integer_valued(pair->second.operand(0));
}

/// Whether one gamma has a pole only where another has, as its argument is greater by a whole number.
bool is_later_pole(const Expr& gap, const Expr& other) {
  const auto is_pole = [](const std::optional<PairedGap>& pair) {
    return pair && pair->second.is(fn::in_integers) &&
           pair->first == hold(fn::less_equal, {pair->second.operand(0), 0});
  };
  const auto own = as_paired(gap);
  const auto earlier = as_paired(other);
  if (gap == other || !is_pole(own) || !is_pole(earlier) || own->reached != earlier->reached)
    return false;
  const Expr shift = own->second.operand(0) - earlier->second.operand(0);
  return is_integer_valued(shift) && is_nonnegative(shift);
}

/// For a polynomial in `euler^(i*pi*c/(a*n + b))`. That is a root of unity whose order grows with `n`, and a
/// polynomial has none of more than 6 times its degree (12 with `i` in it) while orders are below 10^8.
std::optional<Rational> last_root_of_unity(const Expr& quantity, const Expr& n) {
  const Polynomial polynomial = to_fraction(quantity).numerator();
  std::vector<Expr> generators = polynomial.generators();
  std::erase(generators, imaginary_unit());
  if (generators.size() != 1 || !generators[0].is_exp())
    return std::nullopt;
  const auto line = as_linear(expand(imaginary_unit() * pi() / generators[0].exponent()), n);
  if (!line || !line->slope.is_number() || line->slope.is_zero() || !line->offset.is_number())
    return std::nullopt;
  return ((line->offset.number().abs() + 6 * polynomial.degree(generators[0])) / line->slope.number().abs())
      .floor();
}

/// A number that `n` does not exceed where the condition holds, if a part of it says so.
std::optional<Rational> upper_bound(const Expr& condition, const Expr& n) {
  for (const Expr& part : conjuncts_of(condition)) {
    if (part.is(fn::less) || part.is(fn::less_equal))
      if (const auto line = as_linear(expand(part.operand(1) - part.operand(0)), n);
          line && line->slope.is_number() && is_negative(line->slope) && line->offset.is_number())
        return (-line->offset / line->slope).number().floor();
    if (part.is(fn::equal))
      if (auto last = last_root_of_unity(part.operand(0) - part.operand(1), n))
        return last;
    if (!part.is(fn::in_integers))
      continue;
    // A quotient of lines comes nearer to its limit than any other whole number is.
    const auto top = as_linear(expand(numerator(part.operand(0))), n);
    const auto bottom = as_linear(expand(denominator(part.operand(0))), n);
    if (!top || !bottom || !bottom->slope.is_number() || bottom->slope.is_zero())
      continue;
    const Expr limit = top->slope / bottom->slope;
    const Expr rest = top->offset - limit * bottom->offset;
    if (limit.is_number() && rest.is_number() && !rest.is_zero() && bottom->offset.is_number())
      return ((rest.number().abs() * limit.number().denominator() + bottom->offset.number().abs()) /
              bottom->slope.number().abs())
          .floor();
  }
  return std::nullopt;
}

std::optional<std::vector<Rational>> solutions_below_bound(const Expr& condition, const Expr& n) {
  constexpr std::int64_t most_tried = 2000;
  const Rational first = n.symbol().range.lower->value.ceil();
  const auto last = upper_bound(condition, n);
  if (!last || *last - first > most_tried)
    return std::nullopt;
  std::vector<Rational> found;
  for (Rational value = first; value <= *last; value += 1)
    if (value_at(condition, n, value) != truth(false))
      found.push_back(value);
  return found;
}

} // namespace

std::vector<Expr> gaps_of(const Expr& formula) {
  const std::vector<Expr> all = singularities(formula);
  std::vector<Expr> gaps;
  std::copy_if(all.begin(), all.end(), std::back_inserter(gaps), [&](const Expr& gap) {
    return !is_zeroth_power(gap) &&
           std::none_of(all.begin(), all.end(), [&](const Expr& other) { return is_later_pole(gap, other); });
  });
  ExprMap seen;
  add_whole_poles(formula, truth(true), seen, gaps);
  return gaps;
}

bool assume_has_value(const Expr& formula) {
  const std::vector<Expr> gaps = gaps_of(formula);
  std::for_each(gaps.begin(), gaps.end(), assume_not);
  return !contains(gaps, truth(true));
}

Expr leaves_gammas(const Expr& term, const Expr& k, const Expr& index) {
  const std::vector<Expr> binomials =
      nodes_with(term, k, [](const Expr& node) { return node.is(fn::binomial); });
  std::vector<Expr> ways;
  for (const Expr& node : binomials) {
    const Expr& bottom = node.operand(1);
    const Expr top = value_at(node.operand(0), k, index).value_or(-1);
    // Alone and with a fixed bottom it is a polynomial, unless it is taken for one of that polynomial's
    // zeros.
    const bool is_polynomial = binomials.size() == 1 && !depends_on(bottom, k) && is_integer_valued(bottom) &&
                               !is_negative(expand(top - bottom));
    if (node.operand(0).has_symbols() && is_integer_valued(node.operand(0)) && !is_polynomial)
      ways.push_back(fn::less(top, 0));
  }
  return any_of(ways);
}

Expr pole_within(const Expr& term, const Indices& indices) {
  std::vector<Expr> ways;
  for (const Expr& gap : singularities(term)) {
    const Expr divisor = gap.is(fn::equal) && depends_on(gap, indices.k) ? factor(gap.operand(0)) : 1;
    for (const Expr& part : divisor.factors()) {
      const auto line = is_positive(part.exponent()) ? as_linear(part.base(), indices.k) : std::nullopt;
      if (!line || line->slope.is_zero())
        continue;
      const Expr root = expand(-line->offset / line->slope);
      if (!is_imaginary(root))
        ways.push_back(all_of({fn::not_equal(line->slope, 0), fn::in_integers(root),
                               fn::less_equal(indices.from, root), fn::less_equal(root, indices.to)}));
    }
  }
  return any_of(ways);
}

std::optional<std::vector<Rational>> whole_solutions(const Expr& condition, const Expr& n) {
  if (!n.symbol().range.integer || !n.symbol().range.lower || free_symbols(condition) != std::vector{n})
    return std::nullopt;
  auto found = solutions_below_bound(condition, n);
  if (!found) {
    found.emplace();
    for (const Locus& locus : loci_of(condition)) {
      const bool is_point = locus.assignments.size() == 1 && locus.assignments[0].value.is_number();
      const auto part = is_point ? std::vector{locus.assignments[0].value.number()}
                                 : solutions_below_bound(locus.condition, n);
      if (!part)
        return std::nullopt;
      found->insert(found->end(), part->begin(), part->end());
    }
  }
  return std::ssize(*found) <= most_solutions ? found : std::nullopt;
}

void assume_unless_shown(const Expr& exception) {
  if (has_free_symbols(exception) && !Omissions::allow(exception))
    assume_not(exception);
}

} // namespace flx::summing
