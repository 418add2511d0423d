// An equation is factored. A factor is solved for a parameter in which it is linear, or else as an equation
// in its one parameter or in the one argument through which it depends on them.

#include "algebra/cases/locus.hpp"

#include "algebra/cases/real_parts.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/simplify/signs.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/reals.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

using Loci = std::vector<Locus>;

Loci where_zero(const Expr& quantity);
Loci where_whole(const Expr& quantity);

void append(Loci& loci, const Loci& more) { loci.insert(loci.end(), more.begin(), more.end()); }

bool is_outside(const Expr& value, const Range& range) {
  const auto passes = [&](const std::optional<Bound>& bound, int side) {
    if (!bound)
      return false;
    const Expr excess = multiply_out(side * (value - bound->value));
    return bound->included ? is_positive(excess) : is_nonnegative(excess);
  };
  return (!range.complex && is_imaginary(value)) || passes(range.lower, -1) || passes(range.upper, 1) ||
         (range.integer && fn::in_integers(value).is(Constant::False));
}

/// Solves for the parameter of which the least is known, as what is known of it is lost.
std::optional<Assignment> solved_linearly(const Expr& quantity, const Expr& target) {
  std::optional<Assignment> best;
  int best_loss = 0;
  const Expr expanded = multiply_out(quantity);
  for (const Expr& parameter : free_symbols(quantity)) {
    const auto line = as_linear(expanded, parameter);
    // Where the slope is 0 there is no solution, unless the offset is the target too.
    if (!line || (!is_nonzero(line->slope) && !is_nonzero(target - line->offset)))
      continue;
    const Range& range = parameter.symbol().range;
    const Expr value = multiply_out((target - line->offset) / line->slope);
    const int loss = (range.integer && !is_integer_valued(value) ? 8 : 0) +
                     (!range.complex && !is_real(value) ? 4 : 0) + (line->slope.has_symbols() ? 2 : 0) +
                     (range.lower || range.upper ? 1 : 0);
    if (!best || loss < best_loss) {
      best = Assignment{parameter, value};
      best_loss = loss;
    }
  }
  return best;
}

/// `n = m + 1` for `n - m - 1`.
Expr as_equation(const Expr& quantity) {
  std::vector<Expr> right;
  const Expr turned = looks_negative(quantity) ? spread_coefficient(-quantity) : quantity;
  for (const Expr& term : turned.terms())
    if (!term.has_symbols() || looks_negative(term))
      right.push_back(-term);
  return fn::equal(turned + sum(right), sum(right));
}

/// `inner` is in the parameters that `outer` leaves free.
Loci within(const Locus& outer, const Locus& inner) {
  Locus both{all_of({outer.condition, inner.condition}), inner.assignments};
  try {
    for (const Assignment& assignment : outer.assignments)
      both.assignments.push_back({assignment.parameter, inner.restrict(assignment.value)});
  } catch (const MathError&) {
    return {};
  }
  return {both};
}

Loci intersection(const Loci& first, const Expr& second) {
  Loci loci;
  for (const Locus& one : first) {
    Expr rest = second;
    try {
      rest = one.restrict(second);
    } catch (const MathError&) {
      rest = truth(true);
    }
    const bool has_index = std::any_of(one.assignments.begin(), one.assignments.end(),
                                       [](const Assignment& made) { return made.index.has_value(); });
    if (rest.is(Constant::True))
      loci.push_back(one);
    else if (is_thin(rest) && !has_index && !one.assignments.empty())
      for (const Locus& other : loci_of(rest))
        append(loci, within(one, other));
    else if (!rest.is(Constant::False))
      loci.push_back({all_of({one.condition, second}), one.assignments});
  }
  return loci;
}

/// The argument of a call or an exponent through which alone the quantity depends on parameters.
std::optional<Expr> sole_argument(const Expr& quantity, const Expr& unknown) {
  std::optional<Expr> found;
  for_each_node(quantity, [&](const Expr& node) {
    if (!node.has_symbols() || (!node.is_call() && !node.is_power()) || node.operands().empty())
      return;
    Expr argument = node.operands().back();
    if (!is_real(argument))
      argument = multiply_out(argument / imaginary_unit());
    if (argument.has_symbols() && is_real(argument) &&
        free_symbols(substitute(quantity, node.operands().back(), unknown)) == std::vector{unknown})
      found = node.operands().back();
  });
  return found;
}

/// Where `equation(unknown)` holds, for `unknown = meaning`.
std::optional<Loci> by_solving(const Expr& quantity, const Expr& unknown, const Expr& meaning) {
  constexpr std::uint64_t steps = 400'000;
  const auto parts = is_real(quantity) ? std::nullopt : complex_parts(quantity);
  const Expr equation =
      parts ? all_of({fn::equal(parts->re, 0), fn::equal(parts->im, 0)}) : fn::equal(quantity, 0);
  const auto found = within_budget(steps, [&] { return std::optional(solve_reals(equation, unknown)); });
  if (!found || !found->complete)
    return std::nullopt;
  Loci loci;
  for (const SolutionSpan& span : found->spans) {
    const auto family = span.indices.size() == 1 ? as_linear(span.lower, span.indices[0]) : std::nullopt;
    if (!span.is_point() || (!span.indices.empty() && !family))
      return std::nullopt;
    append(loci, family ? where_whole(cancel((meaning - family->offset) / family->slope))
                        : where_zero(meaning - span.lower));
  }
  return loci;
}

/// `a^2 = 1 - b^2`. That settles a problem in which `a` stands only so.
std::vector<Assignment> solved_for_a_part(const Expr& quantity) {
  for (const Expr& term : quantity.terms())
    if (const Expr part = term.without_coefficient(); part.has_symbols() && !part.is_product())
      return {{part, multiply_out((term - quantity) / term.coefficient())}};
  return {};
}

Loci where_irreducible_zero(const Expr& quantity) {
  if (!has_free_symbols(quantity) || proves_only(quantity, may_be::anything & ~may_be::zero))
    return {};
  const Operands terms = quantity.terms();
  if (terms.size() > 1 && (std::all_of(terms.begin(), terms.end(), is_nonnegative) ||
                           std::all_of(terms.begin(), terms.end(), is_nonpositive)))
    return intersection(where_zero(terms.front()), hold(fn::equal, {sum(terms.drop(1)), 0}));
  if (const auto solved = solved_linearly(quantity, 0)) {
    if (is_outside(solved->value, solved->parameter.symbol().range))
      return {};
    return {{is_constant(solved->value) ? fn::equal(solved->parameter, solved->value) : as_equation(quantity),
             {*solved}}};
  }
  std::optional<Loci> loci;
  const Expr unknown = fresh_symbol("u");
  const std::vector<Expr> parameters = free_symbols(quantity);
  if (const auto argument = sole_argument(quantity, unknown)) {
    const Expr unit = is_real(*argument) ? 1 : imaginary_unit();
    loci =
        by_solving(substitute(quantity, *argument, unit * unknown), unknown, multiply_out(*argument / unit));
  } else if (parameters.size() == 1 && !parameters[0].symbol().range.complex) {
    loci = by_solving(substitute(quantity, parameters[0], unknown), unknown, parameters[0]);
  }
  return loci ? *loci : Loci{{as_equation(quantity), solved_for_a_part(quantity)}};
}

Loci where_zero(const Expr& quantity) {
  Loci loci;
  const Expr factored = factor(numerator(quantity));
  for (const Expr& part : factored.factors())
    if (!is_negative(part.exponent()))
      append(loci, !part.is_power() ? where_irreducible_zero(part)
                   : part.base().is_sum() && part.exponent().is_integer()
                       ? where_irreducible_zero(part.base())
                       : where_zero(part.base()));
  return loci;
}

Loci where_whole(const Expr& quantity) {
  constexpr std::int64_t most_points = 12;
  const Expr condition = fn::in_integers(quantity);
  const Expr index = fresh_symbol("k", {.integer = true});
  auto solved = solved_linearly(quantity, index);
  if (condition.is(Constant::False) ||
      (is_nonzero(quantity) && proves_only(1 - fn::abs(quantity), may_be::positive)))
    return {};
  if (!solved || condition.is(Constant::True))
    return {{condition}};
  const Range& range = solved->parameter.symbol().range;
  if (range.lower && range.upper) {
    const Expr first = substitute(quantity, solved->parameter, range.lower->value);
    const Expr last = substitute(quantity, solved->parameter, range.upper->value);
    if (first.is_number() && last.is_number() && (last.number() - first.number()).abs() <= most_points) {
      Loci points;
      const auto [low, high] = std::minmax(first.number(), last.number());
      for (Rational whole = low.ceil(); whole <= high; whole += 1)
        append(points, where_zero(quantity - whole));
      return points;
    }
  }
  solved->index = index;
  solved->index_meaning = quantity;
  return {{condition, {*solved}}};
}

Loci where_positive(const Expr& quantity, const Expr& condition) {
  const Expr index = fresh_symbol("gap", Range::positive());
  auto solved = solved_linearly(quantity, index);
  if (!solved || denominator(solved->value).has_symbols())
    return {{condition}};
  solved->index = index;
  solved->index_meaning = quantity;
  return {{condition, {*solved}}};
}

/// An equation that holds an `if`, as one alternative for each side.
std::optional<Expr> by_sides(const Expr& equation) {
  const std::vector<Expr> parameters = free_symbols(equation);
  std::optional<Expr> choice;
  for_each_node(equation, [&](const Expr& node) { choice = node.is(fn::choose) ? node : choice; });
  if (!choice)
    return std::nullopt;
  for (const Expr& symbol : free_symbols(*choice))
    if (!contains(parameters, symbol))
      return std::nullopt;
  std::vector<Expr> ways;
  for (const std::size_t side : {1, 2})
    if (!choice->operand(side).is(fn::undefined))
      ways.push_back(all_of({side == 1 ? choice->operand(0) : logical_not(choice->operand(0)),
                             substitute(equation, *choice, choice->operand(side))}));
  return any_of(ways);
}

Loci solved(const Expr& exception) {
  if (const auto ways = exception.is(fn::equal) ? by_sides(exception) : std::nullopt)
    return solved(*ways);
  if (exception.is(fn::equal))
    return where_zero(exception.operand(0) - exception.operand(1));
  if (exception.is(fn::in_integers))
    return where_whole(exception.operand(0));
  if (exception.is(fn::less))
    return where_positive(exception.operand(1) - exception.operand(0), exception);
  Loci loci;
  if (exception.is(fn::any)) {
    for (const Expr& part : exception.operands())
      append(loci, loci_of(part));
    return loci;
  }
  std::vector<Expr> parts;
  if (exception.is(fn::all))
    parts.assign(exception.operands().begin(), exception.operands().end());
  if (parts.empty())
    return {{exception}};
  // The last part of a region is the exception itself, and the others say in which case it arose.
  const auto chosen = std::find_if(parts.begin(), parts.end() - 1, is_thin);
  loci = solved(*chosen);
  parts.erase(chosen);
  return intersection(loci, all_of(parts));
}

/// The condition, but False where it has no value: the generic formula may still have one there.
Expr made_total(const Expr& condition) {
  if (condition.is(fn::all) || condition.is(fn::any))
    return map_operands(condition, made_total);
  std::vector<Expr> parts;
  for (const Expr& side : condition.operands())
    for (const Expr& parameter : free_symbols(side))
      if (!shows_imaginaries(side))
        parts.push_back(solving::real_domain(side, parameter, solving::NegativeBases::Allowed));
  parts.push_back(condition);
  return all_of(parts);
}

/// An integral or a sum that was left open would be tried again, with all its cases, at each substitution.
Expr substitute_leaving_calls_open(const Expr& formula, std::vector<Expr> from, std::vector<Expr> to) {
  for_each_node(formula, [&](const Expr& node) {
    if (!node.is_call() || node.function().binding != Binding::Bound ||
        std::find(from.begin(), from.end(), node.operand(1)) != from.end())
      return;
    try {
      std::vector<Expr> operands;
      for (const Expr& operand : node.operands())
        operands.push_back(substitute(operand, from, to));
      to.push_back(hold(node.function(), operands));
      from.push_back(node);
    } catch (const MathError&) {
      // It throws again below, unless the call is on a side that is not taken.
    }
  });
  return substitute(formula, from, to);
}

} // namespace

Expr Locus::restrict(const Expr& formula) const {
  std::vector<Expr> parameters;
  std::vector<Expr> values;
  for (const Assignment& assignment : assignments) {
    parameters.push_back(assignment.parameter);
    values.push_back(assignment.value);
  }
  return substitute_leaving_calls_open(formula, parameters, values);
}

Expr Locus::in_parameters(Expr formula) const {
  for (const Assignment& assignment : assignments)
    if (assignment.index)
      formula = substitute_leaving_calls_open(formula, {*assignment.index}, {assignment.index_meaning});
  return formula;
}

bool is_thin(const Expr& condition) {
  const Operands parts = condition.operands();
  if (condition.is(fn::all) || condition.is(fn::any))
    return condition.is(fn::all) ? std::any_of(parts.begin(), parts.end(), is_thin)
                                 : std::all_of(parts.begin(), parts.end(), is_thin);
  return condition.is(fn::equal) || condition.is(fn::in_integers);
}

std::vector<Locus> loci_of(const Expr& exception) {
  constexpr std::uint64_t steps = 1'000'000;
  std::optional<Loci> loci;
  try {
    loci = within_budget(steps, [&] { return std::optional(solved(exception)); });
  } catch (const MathError&) {
    loci.reset();
  }
  Loci found = loci.value_or(Loci{{exception}});
  for (Locus& locus : found)
    locus.condition = made_total(locus.condition);
  std::erase_if(found, [](const Locus& locus) { return locus.condition.is(Constant::False); });
  return found;
}

} // namespace flx
