#include "algebra/solve/algebraic.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/zeros/zeros.hpp"
#include "algebra/verify/numeric.hpp"
#include "algebra/verify/polynomial_roots.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/ranked_root.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::solving {
namespace {

bool is_polynomial_root(const Expr& node) {
  return node.is(fn::root_of) && verify::rational_coefficients(node.operand(0), node.operand(1));
}

/// `radicand^exponent`, for whichever of its values the node takes.
struct Radical {
  Expr radicand;
  Rational exponent;
};

std::optional<Radical> as_radical(const Expr& node) {
  if (node.is(Constant::ImaginaryUnit))
    return Radical{-1, Rational(1, 2)};
  if (node.is_power() && node.exponent().is_number() && !node.exponent().is_integer())
    return Radical{node.base(), node.exponent().number()};
  if (node.is(fn::root) && node.operand(0).is_integer())
    return Radical{node.operand(1), 1 / node.operand(0).number()};
  return std::nullopt;
}

/// Puts powers of `t` for the radicals, and gives what `t` is a root of.
std::optional<Polynomial> name_radical(Expr& formula, const Expr& radical, const Expr& t) {
  constexpr std::int64_t highest_degree = 60;
  if (radical.is(fn::root_of)) {
    formula = substitute(formula, radical, t);
    return to_polynomial(substitute(radical.operand(0), radical.operand(1), t));
  }
  const Expr radicand = as_radical(radical)->radicand;
  std::vector<Expr> nodes;
  Rational degree = 1;
  for_each_node(formula, [&](const Expr& node) {
    if (const auto own = as_radical(node);
        own && own->radicand == radicand && node.kind() == radical.kind()) {
      nodes.push_back(node);
      degree = lcm(degree, own->exponent.denominator());
    }
  });
  if (degree > highest_degree)
    return std::nullopt;
  std::vector<Expr> powers;
  powers.reserve(nodes.size());
  for (const Expr& node : nodes)
    powers.push_back(pow(t, (as_radical(node)->exponent * degree).with_decimal(false)));
  formula = substitute(formula, nodes, powers);
  return to_fraction(pow(t, degree.with_decimal(false)) - radicand).numerator();
}

/// Whether the constant may have a shorter form than multiplying out finds.
bool is_tangled(const Expr& constant) {
  if (constant.is(fn::root_of))
    return false;
  return any_node(constant, [](const Expr& node) {
    const auto radical = as_radical(node);
    return node.is(fn::root_of) || (radical && !radical->radicand.is_number());
  });
}

Expr with_split_logarithms(const Expr& formula) {
  return transform(formula, [](const Expr& node) {
    return node.is(fn::ln) && is_constant(node) && is_real(node) ? split_logarithm(node.operand(0)) : node;
  });
}

std::optional<Expr> recognised(const Expr& constant) {
  const Precision precision(256);
  const Box bounds = verify::evaluate(constant);
  if (bounds.is_finite() && bounds.is_real())
    for (const Expr& guess : constants_within(bounds.re))
      if (tree_size(guess) < tree_size(constant) && decide_zero(constant - guess) == true)
        return guess;
  return std::nullopt;
}

} // namespace

bool is_in_radicals(const Expr& constant) {
  if (constant.is_number() || constant.is(Constant::ImaginaryUnit) || is_polynomial_root(constant))
    return true;
  if (constant.is_power() || as_radical(constant))
    return constant.exponent().is_number() && is_in_radicals(constant.operand(constant.is_power() ? 0 : 1));
  return (constant.is_sum() || constant.is_product()) &&
         std::all_of(constant.operands().begin(), constant.operands().end(), is_in_radicals);
}

std::optional<Expr> outermost_radical(const Expr& formula, FunctionRef<bool(const Expr&)> test) {
  std::optional<Expr> last;
  for_each_node(formula, [&](const Expr& node) {
    if ((as_radical(node) || is_polynomial_root(node)) && test(node))
      last = node;
  });
  return last;
}

std::optional<Norm> eliminate(const Expr& formula, const Expr& radical) {
  const Expr t = fresh_symbol("t", {.complex = true});
  Expr named = formula;
  const auto relation = name_radical(named, radical, t);
  if (!relation)
    return std::nullopt;
  const Polynomial top = to_fraction(named).numerator();
  for (const Expr& generator : top.generators())
    if (generator != t && depends_on(generator, t))
      return std::nullopt;
  Norm norm{Fraction(resultant(top, *relation, t)).formula(), relation->degree(t),
            top.coefficient(t, 0).formula()};
  if (Assumptions::are_collected() && !is_constant(radical) && (norm.degree == 2 || top.degree(t) == 1)) {
    Expr parts[2];
    for (std::int64_t power = 0; power <= top.degree(t); ++power)
      parts[power % 2] += top.coefficient(t, power).formula() * pow(as_radical(radical)->radicand, power / 2);
    norm.sign_test = radical.is(fn::root) ? truth(true) : fn::less_equal(parts[0] * parts[1], 0);
  }
  return norm;
}

std::optional<Expr> canonical_algebraic(const Expr& constant) {
  constexpr std::int64_t highest_degree = 200;
  if (!is_in_radicals(constant))
    return std::nullopt;
  const Expr y = fresh_symbol("y", {.complex = true});
  Expr relation = y - constant;
  std::int64_t degree = 1;
  while (const auto radical = outermost_radical(relation, is_constant)) {
    const auto norm = eliminate(relation, *radical);
    if (!norm || (degree *= norm->degree) > highest_degree)
      return std::nullopt;
    relation = norm->product;
  }
  const Precision precision(256);
  const Box value = verify::evaluate(constant);
  const auto factors = value.is_finite() ? vanishing_factors(relation, y) : std::nullopt;
  // The constant is a root of the relation, so it is the one root that its digits do not rule out.
  std::vector<Expr> matches;
  for (const Expr& factor : factors.value_or(std::vector<Expr>()))
    if (verify::evaluate(factor, {y}, {value}).contains_zero())
      for (const Candidate& root : zeros_of(factor, {y, {}, !value.is_real(), false}).candidates)
        if ((verify::evaluate(root.value) - value).contains_zero())
          matches.push_back(root.value);
  return matches.size() == 1 ? std::optional(matches.front()) : std::nullopt;
}

bool vanishes_by_definition(const Expr& formula) {
  std::vector<Expr> roots;
  for_each_node(formula, [&](const Expr& node) {
    if (node.is(fn::root_of) || node.is(fn::ranked_root))
      roots.push_back(node);
  });
  const Assumptions ignored;
  const Expr x = fresh_symbol("x");
  const auto equation_of = [&](const Expr& root) { return substitute(root.operand(0), root.operand(1), x); };
  const auto follows = [&](const Expr& conclusion, const Expr& root) {
    const auto premises = vanishing_factors(equation_of(root), x);
    const auto factors = vanishing_factors(conclusion, x);
    return premises && factors && !premises->empty() &&
           std::all_of(premises->begin(), premises->end(),
                       [&](const Expr& premise) { return contains(*factors, premise); });
  };
  if (roots.size() == 2 && is_constant(formula) && roots[0].is(fn::root_of) && roots[1].is(fn::root_of) &&
      (formula == roots[0] - roots[1] || formula == roots[1] - roots[0]))
    return follows(equation_of(roots[1]), roots[0]) && verify::compare(roots[1].operand(2), roots[0]) == -1 &&
           verify::compare(roots[0], roots[1].operand(3)) == -1;
  return std::any_of(roots.begin(), roots.end(),
                     [&](const Expr& root) { return follows(substitute(formula, root, x), root); });
}

Expr with_signs_flipped(const Expr& formula) {
  const Quotient parts = as_quotient(formula);
  return spread_coefficient(-parts.numerator) / spread_coefficient(-parts.denominator);
}

Expr tidy(const Expr& value) {
  constexpr std::uint64_t steps = 300'000;
  if (value.is_number() || value.is_symbol() || value.is(fn::root_of) || value.is(fn::ranked_root) ||
      value.is(fn::choose))
    return value;
  std::vector<Expr> forms;
  const auto offer = [&](FunctionRef<std::optional<Expr>()> form) {
    within_budget(steps,
                  [&] { return if_defined([&] { return forms.emplace_back(form().value_or(value)); }); });
  };
  if (!is_constant(value)) {
    offer([&] { return value; });
    offer([&] { return factor(value); });
    offer([&] { return cancel(value); });
    offer([&] { return expand(value); });
    offer([&] { return with_signs_flipped(shortest(forms)); });
    return shortest(forms);
  }
  // Sums of radicals have one form, so that equal solutions look equal.
  const auto flat = [](const Expr& constant) {
    return expand(to_fraction(constant).rationalized().formula());
  };
  if (is_in_radicals(value) && !is_tangled(value))
    return within_budget(steps, [&] { return std::optional(flat(value)); }).value_or(value);
  offer([&] { return expand(value); });
  offer([&] { return value; });
  offer([&] { return flat(value); });
  offer([&] { return cancel(with_split_logarithms(value)); });
  offer([&] { return with_signs_flipped(shortest(forms)); });
  if (is_in_radicals(value))
    offer([&] { return expand(canonical_algebraic(value).value_or(value)); });
  else
    offer([&] { return recognised(shortest(forms)); });
  return shortest(forms);
}

} // namespace flx::solving
