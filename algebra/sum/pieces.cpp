#include "algebra/sum/pieces.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/sum/validity.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx::summing {
namespace {

using namespace solving;

Expr gap_of(const Expr& relation) { return expand(relation.operand(1) - relation.operand(0)); }
bool is_equation(const Expr& node) { return node.is(fn::equal) || node.is(fn::not_equal); }

std::optional<Linear> line_in(const Expr& formula, const Expr& k) {
  const auto line = as_linear(formula, k);
  return line && line->slope.is_number() && !line->slope.is_zero() && is_real(line->offset) ? line
                                                                                            : std::nullopt;
}

/// A power of something linear in the index that divides the difference of an equation's sides.
std::optional<Expr> linear_factor(const Expr& equation, const Expr& k) {
  const Expr factored = factor(gap_of(equation));
  for (const Expr& part : factored.factors())
    if (is_positive(part.exponent()) && line_in(part.base(), k))
      return part;
  return std::nullopt;
}

/// The period in the index of a remainder or a test of one.
std::optional<std::int64_t> period_of(const Expr& node, const Expr& k) {
  constexpr std::int64_t longest = 24;
  const bool is_remainder = node.is(fn::modulo) && node.operand(0).is_number();
  if (!is_remainder && !node.is(fn::even) && !node.is(fn::in_integers))
    return std::nullopt;
  const Expr modulus = is_remainder ? node.operand(0) : node.is(fn::even) ? 2 : 1;
  const auto line = line_in(expand(node.operands().back() / modulus), k);
  const auto period = line ? line->slope.number().denominator().to_int() : std::nullopt;
  return period && *period <= longest ? period : std::nullopt;
}

/// Magnitudes, signs, extremes and powers of 0 of lines in the index as choices.
Expr with_choices(const Expr& term, const Expr& k) {
  const auto is_corner = [&](const Expr& node) {
    if (node.is_power() && node.base().is_zero())
      return line_in(node.exponent(), k).has_value();
    if (node.is(fn::abs) || node.is(fn::sign))
      return line_in(node.operand(0), k).has_value();
    return (node.is(fn::min) || node.is(fn::max)) && node.operands().size() == 2 && line_in(gap_of(node), k);
  };
  if (!any_node(term, is_corner))
    return term;
  return transform(term, [&](const Expr& node) {
    if (!is_corner(node))
      return node;
    if (node.is_power())
      return fn::choose(fn::less(0, node.exponent()), 0,
                        fn::choose(fn::equal(node.exponent(), 0), 1, hold(fn::undefined, {})));
    const Expr& u = node.operand(0);
    if (node.is(fn::abs))
      return fn::choose(fn::less(u, 0), -u, u);
    if (node.is(fn::sign))
      return fn::choose(fn::less(u, 0), -1, fn::choose(fn::less(0, u), 1, 0));
    const Expr& v = node.operand(1);
    return fn::choose(node.is(fn::min) ? fn::less(u, v) : fn::less(v, u), u, v);
  });
}

/// `if(condition, then(), otherwise())`, if both are found.
std::optional<Expr> choice_of(const Expr& condition, FunctionRef<std::optional<Expr>()> then,
                              FunctionRef<std::optional<Expr>()> otherwise) {
  bool found = true;
  const auto take = [&](FunctionRef<std::optional<Expr>()> side) {
    const auto value = found ? side() : std::nullopt;
    found = value.has_value();
    return value.value_or(0);
  };
  const Expr value = choose_lazily(
      condition, [&] { return take(then); }, [&] { return take(otherwise); });
  return found ? std::optional(value) : std::nullopt;
}

} // namespace

Splitter::Splitter(const Function& repetition, const Expr& term, const Indices& indices,
                   ClosedForm closed_form)
    : repetition_(repetition), term_(with_choices(term, indices.k)), indices_(indices),
      closed_form_(closed_form) {
  const Expr& k = indices.k;
  const std::vector<Expr> symbols = free_symbols(term_);
  const auto offer = [&](const Expr& node) {
    const std::vector<Expr> own = free_symbols(node);
    if (!condition_ &&
        std::all_of(own.begin(), own.end(), [&](const Expr& s) { return contains(symbols, s); }))
      condition_ = node;
  };
  for (const Expr& node : nodes_with(term_, k, is_relation))
    if (is_equation(node) ? linear_factor(node, k).has_value() : line_in(gap_of(node), k).has_value())
      offer(node);
  for (const Expr& node : nodes_with(term_, k, [](const Expr& node) { return node.is(fn::choose); }))
    if (!depends_on(node.operand(0), k))
      offer(node.operand(0));
  if (indices.to.is_infinite() && &repetition == &fn::summation)
    for (const Expr& node :
         nodes_with(term_, k, [&](const Expr& node) { return period_of(node, k).has_value(); }))
      offer(node);
}

std::optional<Expr> Splitter::by_condition() const {
  const Expr& condition = *condition_;
  if (!depends_on(condition, indices_.k))
    return by_parameters();
  if (!is_relation(condition))
    return by_residues();
  if (!is_equation(condition))
    return by_threshold();
  const Expr vanishing = *linear_factor(condition, indices_.k);
  const Linear line = *line_in(vanishing.base(), indices_.k);
  const Expr elsewhere = condition.function()(factor(gap_of(condition)) / vanishing, 0);
  const auto usual = value_at(term_, condition, elsewhere);
  return usual ? around(expand(-line.offset / line.slope), *usual) : std::nullopt;
}

std::optional<Expr> Splitter::around(const Expr& index, const Expr& usual) const {
  const Expr& k = indices_.k;
  const Expr& from = indices_.from;
  const Expr& to = indices_.to;
  const Expr inside =
      all_of({fn::in_integers(index), fn::less_equal(from, index), fn::less_equal(index, to)});
  const auto without = [&] { return usual == term_ ? std::nullopt : closed_form_(usual, indices_); };
  // Where the usual term has a value at every index, the exception is a mere correction.
  if (index.has_symbols() && &repetition_ == &fn::summation && !depends_on(any_of(gaps_of(usual)), k))
    if (const auto rest = without())
      return *rest + choose_lazily(
                         inside, [&] { return substitute(term_, k, index) - substitute(usual, k, index); },
                         [] { return Expr(0); });
  const auto with = [&]() -> std::optional<Expr> {
    const Expr own = substitute(term_, k, index);
    if (own.is_zero() && &repetition_ == &fn::multiplication)
      return own;
    return joined({over(usual, from, index - 1), own, over(usual, index + 1, to)});
  };
  return mostly(inside, with, without);
}

std::optional<Expr> Splitter::by_parameters() const {
  return choice_of(
      *condition_, [&] { return closed_form_(term_when(true), indices_); },
      [&] { return closed_form_(term_when(false), indices_); });
}

std::optional<Expr> Splitter::by_threshold() const {
  const Linear line = *line_in(gap_of(*condition_), indices_.k);
  const bool holds_above = is_positive(line.slope);
  const Expr root = expand(-line.offset / line.slope);
  // The first index of the upper part.
  const Expr cut = condition_->is(fn::less) == holds_above ? fn::floor(root) + 1 : fn::ceil(root);
  const auto lower = [&](const Expr& to) {
    return closed_form_(term_when(!holds_above), {indices_.k, indices_.from, to});
  };
  const auto upper = [&](const Expr& from) {
    return closed_form_(term_when(holds_above), {indices_.k, from, indices_.to});
  };
  const auto from_cut = [&] {
    return choice_of(
        fn::less(indices_.from, cut),
        [&] {
          return joined({lower(cut - 1), upper(cut)});
        },
        [&] { return upper(indices_.from); });
  };
  if (fn::less_equal(cut, indices_.from).is(Constant::True))
    return upper(indices_.from);
  return mostly(fn::less_equal(cut, indices_.to), from_cut, [&] { return lower(indices_.to); });
}

/// The classes may be added apart if no more than one of them fails to converge.
std::optional<Expr> Splitter::by_residues() const {
  const Expr& k = indices_.k;
  const std::int64_t period = *period_of(*condition_, k);
  const Expr j = fresh_symbol(k.symbol().name, {.integer = true, .lower = Bound{0, true}});
  std::vector<Expr> classes;
  for (std::int64_t residue = 0; residue < period; ++residue) {
    const Expr first = indices_.from + residue;
    const auto term = if_defined([&] {
      return substitute(substitute(term_, *condition_, substitute(*condition_, k, first)), k,
                        period * j + first);
    });
    if (!term)
      return std::nullopt;
    if (!term->is_zero())
      classes.push_back(*term);
  }
  if (classes.size() == 1)
    return closed_form_(classes.front(), {j, 0, infinity()});
  Expr total;
  for (const Expr& term : classes) {
    try {
      const auto value = closed_form_(term, {j, 0, infinity()});
      if (!value || value->is_infinite() || value->is(fn::choose))
        return std::nullopt;
      total += *value;
    } catch (const MathError&) {
      return std::nullopt;
    }
  }
  return neat(total);
}

std::optional<Expr> Splitter::over(const Expr& term, const Expr& from, const Expr& to) const {
  const Expr neutral = &repetition_ == &fn::summation ? 0 : 1;
  const Expr has_terms = fn::less_equal(from, to);
  if (has_terms.is(Constant::False) || term == neutral)
    return neutral;
  const auto value = closed_form_(term, {indices_.k, from, to});
  if (!value || !has_terms.is_call() || serves_empty_range(repetition_, *value, from, to))
    return value;
  return fn::choose(has_terms, *value, neutral);
}

std::optional<Expr> Splitter::mostly(const Expr& usual, FunctionRef<std::optional<Expr>()> main,
                                     FunctionRef<std::optional<Expr>()> other) const {
  constexpr std::size_t few = 3;
  const std::vector<Expr> symbols = free_symbols(usual);
  const auto exceptions =
      symbols.size() == 1 ? whole_solutions(logical_not(usual), symbols[0]) : std::nullopt;
  if (!exceptions || exceptions->size() > few)
    if (auto both = choice_of(usual, main, other); both || !usual.is_call())
      return both;
  assume_not(logical_not(usual));
  return main();
}

std::optional<Expr> Splitter::joined(List<std::optional<Expr>> parts) const {
  Expr total = &repetition_ == &fn::summation ? 0 : 1;
  for (const std::optional<Expr>& part : parts) {
    if (!part)
      return std::nullopt;
    total = join_cases(repetition_, total, *part);
  }
  return total;
}

Expr Splitter::term_when(bool holds) const { return substitute(term_, *condition_, truth(holds)); }

} // namespace flx::summing
