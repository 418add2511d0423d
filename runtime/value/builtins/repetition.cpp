// `sum`, `prod`, their endless forms, and `iterate`.

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/builtins/groups.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/omissions.hpp"
#include "runtime/value/unevaluated.hpp"

#include <algorithm>

namespace flx {
namespace {

/// A rule is called, so that its bounds may be negative; any other container is indexed.
Value term_of(const Value& terms, const Expr& index) {
  const auto function = as_function(terms);
  if (function)
    return call(*function, {index});
  return terms.is_scalar() ? terms : element(terms, {index});
}

/// Joins as a binary counter does, so that long sums of fractions or formulas stay balanced.
class Accumulator {
public:
  explicit Accumulator(const Function& repetition) : adds_(&repetition == &fn::summation) {}

  void take(Value term) {
    for (std::uint64_t carry = count_++; carry % 2 == 1; carry /= 2) {
      term = join(partial_.back(), term);
      partial_.pop_back();
    }
    partial_.push_back(std::move(term));
  }

  Value total() const {
    if (partial_.empty())
      return adds_ ? 0 : 1;
    Value result = partial_.back();
    for (std::size_t index = partial_.size() - 1; index-- > 0;)
      result = join(partial_[index], result);
    return result;
  }

private:
  Value join(const Value& a, const Value& b) const {
    const bool matrices = a.is_matrix() && b.is_matrix();
    return checked(adds_ ? a + b : operate(matrices ? BinaryOperator::Meet : BinaryOperator::Multiply, a, b));
  }

  bool adds_;
  std::uint64_t count_ = 0;
  std::vector<Value> partial_;
};

Value term_by_term(const Function& repetition, const Rational& from, const Rational& to, const Value& terms) {
  Accumulator accumulator(repetition);
  for (Rational index = from; index <= to; index += 1)
    accumulator.take(plain(term_of(terms, index)));
  return accumulator.total();
}

/// The part of a term's domain that speaks of its index alone.
Expr on_index(const Expr& domain, const Expr& index) {
  std::vector<Expr> parts;
  for (const Expr& part : conjuncts_of(domain))
    if (free_symbols(part) == std::vector{index})
      parts.push_back(part);
  return all_of(parts);
}

/// The first index at which a condition fails, if that is among the first few.
std::optional<Expr> early_gap(const Expr& condition, const Expr& index, const Expr& from) {
  constexpr int checked_terms = 64;
  for (int step = 0; step < checked_terms && condition.is_call() && from.is_number(); ++step)
    if (substitute(condition, index, from + step).is(Constant::False))
      return from + step;
  return std::nullopt;
}

/// Whether the term as written has a value at every index, if that can be proved. Its reduced formula may
/// hide a gap.
std::optional<bool> holds_throughout(const Expr& domain, const Expr& index, const Expr& from,
                                     const Expr& to) {
  const Expr condition = on_index(domain, index);
  if (!condition.is_call() || !from.is_number())
    return true;
  if (early_gap(condition, index, from))
    return false;
  const Expr x = fresh_symbol("x");
  Region indices{0, {{from, true, numbers::integers}}};
  if (!to.is_infinite())
    indices.cuts.push_back({to, true, 0});
  const auto gaps = solution_hook(logical_not(substitute(condition, index, x)), x, number_set(indices));
  const auto count = gaps ? gaps->as<Collection>().size() : std::nullopt;
  return count ? std::optional(count->is(0)) : std::nullopt;
}

Value repeat(const Function& repetition, const Expr& from, const Expr& to, const Value& terms) {
  const TermScope scope;
  for (const Expr& bound : {from, to})
    if (!bound.is_infinite() && fn::in_integers(bound).is(Constant::False))
      throw_undefined("The bounds of a sum or a product must be integers.");
  const bool countable = from.is_number() && to.is_number();
  if (countable && to.number() - from.number() < few_terms)
    return term_by_term(repetition, from.number(), to.number(), terms);

  const auto function = as_function(terms);
  Range range{.integer = true};
  if (from.is_number())
    range.lower = Bound{from.number(), true};
  const Expr index = fresh_symbol(function ? function->as<Callable>().parameters().front().name : "n", range);
  Value term;
  Expr domain;
  {
    const DomainRecord record;
    term = guarded([&] { return plain(term_of(terms, index)); });
    domain = record.condition();
  }
  if (const auto gap =
          countable || to.is_infinite() ? std::nullopt : early_gap(on_index(domain, index), index, from))
    DomainRecord::require(fn::less(to, *gap));
  const auto is_whole =
      countable || to.is_infinite() ? holds_throughout(domain, index, from, to) : std::nullopt;
  // A closed form in the term may have a narrower domain than what it stands for.
  constexpr std::int64_t walkable = 1'000'000;
  if (is_whole == false && !term.is_error() && !(countable && to.number() - from.number() < walkable))
    throw_undefined("A term has no value.");
  if (countable) {
    const bool smooth = term.is_scalar() && !any_node(term.formula(), is_unevaluated) && is_whole == true;
    const auto closed =
        smooth ? closed_form_hook(hold(repetition, {term.formula(), index, from, to})) : std::nullopt;
    return closed ? Value(*closed) : term_by_term(repetition, from.number(), to.number(), terms);
  }
  if (term.is_matrix() && &repetition == &fn::summation)
    return map_cells(term.as<Matrix>(),
                     [&](const Value& cell) { return repetition(scalar_for("sum", cell), index, from, to); });
  return repetition(scalar_for(repetition.name, term), index, from, to);
}

/// Whether a formula needs a case for where a condition fails. For a program's own symbols the condition is
/// noted instead, and `subs` goes back to the sum as written.
bool needs_case_unless(const Expr& condition) {
  const std::vector<Expr> symbols = free_symbols(condition);
  const auto is_fresh = [](const Expr& one) { return one.symbol().serial != 0; };
  if (std::any_of(symbols.begin(), symbols.end(), is_fresh) && !Omissions::allow(logical_not(condition)))
    return true;
  DomainRecord::require(condition);
  return false;
}

/// A closed form does not know that its bounds are whole, that `0^0` is 1 in it, or that a range which runs
/// backward is empty.
Expr for_any_range(const Function& repetition, const Expr& closed, const Expr& from, const Expr& to) {
  DomainRecord::require(all_of({fn::in_integers(from), fn::in_integers(to)}));
  std::vector<Expr> powers;
  std::vector<Expr> guarded_powers;
  for_each_node(closed, [&](const Expr& node) {
    if (!node.is_power() || !node.exponent().has_symbols() || is_nonzero(node.base()))
      return;
    const std::vector<Expr> own = free_symbols(node);
    if (std::all_of(own.begin(), own.end(), [&](const Expr& one) { return depends_on(closed, one); }) &&
        needs_case_unless(any_of({fn::not_equal(node.base(), 0), fn::not_equal(node.exponent(), 0)}))) {
      powers.push_back(node);
      guarded_powers.push_back(fn::choose(fn::equal(node.exponent(), 0), 1, node));
    }
  });
  Expr value = substitute(closed, powers, guarded_powers);
  if (has_case_for_empty_range(from, to))
    return value;
  const Expr served = fn::less_equal(serves_empty_range(repetition, closed, from, to) ? from - 1 : from, to);
  return needs_case_unless(served) ? fn::choose(served, value, &repetition == &fn::summation ? 0 : 1) : value;
}

template <const Function& Repetition> Value between_bounds(Values x) {
  const Value terms =
      x[2].is_function() && x[2].as<Callable>().stands_for_formula() && plain(x[2]).is_sequence()
          ? plain(x[2])
          : x[2];
  const Expr from = scalar_for(Repetition.name, x[0]);
  const Expr to = scalar_for(Repetition.name, x[1]);
  Value whole = repeat(Repetition, from, to, terms);
  if (from.is_infinite() || to.is_infinite() || !(to - from).has_symbols() || !whole.is_scalar() ||
      whole.formula().is(Repetition))
    return whole;
  return for_any_range(Repetition, whole.formula(), from, to);
}

template <const Function& Repetition> Value of_all_terms(Values x) {
  const Value terms = plain(x[0]);
  if (const auto elements = terms.is_collection() ? all_elements(terms) : std::nullopt)
    return repeat(Repetition, 0, static_cast<std::int64_t>(elements->size()) - 1,
                  listed_collection(ValueKind::Sequence, *elements));
  if (const auto known = terms.is_sequence() && &Repetition == &fn::summation
                             ? terms.as<Collection>().known_sum()
                             : std::nullopt)
    return *known;
  return repeat(Repetition, 0, infinity(), terms);
}

Value iterate(Values x) {
  const auto step = as_function(x[2]);
  if (!step)
    throw TypeMismatch("iterate needs a rule such as z -> z^2, not " + describe(x[2]) + ".", {x[2]});
  if (const Expr count = scalar_for("iterate", x[0]); count.has_symbols()) {
    if (!plain(x[1]).is_scalar())
      throw_undefined("iterate needs a number of steps.");
    return unevaluated("iterate($0, $1, $2)", x, ValueKind::Scalar,
                       [](Values given) { return iterate(given); });
  }
  Value state = x[1];
  for (std::int64_t left = count_for("iterate", x[0]); left > 0 && !state.is_error(); --left)
    state = call(*step, {state});
  return state;
}

} // namespace

List<Builtin> repetition_builtins() {
  static constexpr Builtin builtins[] = {
      {"sum",
       {3, 3},
       "sum(from, to, terms): the sum of the terms with those indices; 0 if there are none",
       between_bounds<fn::summation>,
       CallSyntax::Rules},
      {"prod",
       {3, 3},
       "prod(from, to, terms): the product of the terms with those indices; 1 if there are none",
       between_bounds<fn::multiplication>,
       CallSyntax::Rules},
      {"isum",
       {1, 1},
       "isum(terms): the sum of a whole sequence",
       of_all_terms<fn::summation>,
       CallSyntax::Rules},
      {"iprod",
       {1, 1},
       "iprod(terms): the product of a whole sequence",
       of_all_terms<fn::multiplication>,
       CallSyntax::Rules},
      {"iterate",
       {3, 3},
       "iterate(n, start, z -> formula): the rule applied n times",
       iterate,
       CallSyntax::Rules},
  };
  return builtins;
}

} // namespace flx
