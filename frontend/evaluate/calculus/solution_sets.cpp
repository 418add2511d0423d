#include "frontend/evaluate/calculus/solution_sets.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/solve/candidates.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/formulas.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/collections/product.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"

#include <algorithm>

namespace flx::frontend {
namespace {

class Building {
public:
  Building() { ++depth; }
  ~Building() { --depth; }
  Building(const Building&) = delete;
  Building& operator=(const Building&) = delete;

  static inline int depth = 0;
};

/// The formula as a function of the symbols.
Body body_of(const Value& formula, Operands symbols) {
  return [formula, from = std::vector(symbols.begin(), symbols.end())](Values given) {
    return guarded([&] {
      std::vector<Expr> to;
      for (const Value& argument : given)
        to.push_back(scalar_for("A set builder", argument));
      return substitute(formula, from, to);
    });
  };
}

/// `{element | symbols in domains & condition}`.
Value builder(const std::optional<Value>& element, Operands symbols, Values domains, const Expr& condition) {
  const Building building;
  std::vector<const char*> names;
  for (const Expr& symbol : symbols)
    names.push_back(symbol.symbol().name.c_str());
  return checked(set_builder(names, domains,
                             condition.is(Constant::True) ? Body() : body_of(condition, symbols),
                             element ? body_of(*element, symbols) : Body()));
}

Value family(const Value& element, Operands free, const Expr& condition) {
  std::vector<Value> domains;
  std::vector<Expr> renamed;
  for (const Expr& symbol : free) {
    domains.push_back(domain_of(symbol));
    const auto earlier = std::count_if(free.begin(), &symbol, [&](const Expr& other) {
      return other.symbol().name == symbol.symbol().name;
    });
    renamed.push_back(fresh_symbol(symbol.symbol().name + (earlier > 0 ? std::to_string(earlier) : ""),
                                   symbol.symbol().range));
  }
  const bool is_identity = free.size() == 1 && element.is_scalar() && element.formula() == free[0];
  return builder(is_identity ? std::nullopt : std::optional(substitute(element, free, renamed)), renamed,
                 domains, substitute(condition, free, renamed));
}

/// Intervals that repeat, as a condition on the remainder of `x` by the period.
std::optional<Expr> repeating_intervals(const SolutionSpan& span, const Expr& x) {
  const Expr& k = span.indices[0];
  const auto line = span.indices.size() == 1 ? as_linear(expand(span.lower), k) : std::nullopt;
  if (!line || !is_positive(line->slope))
    return std::nullopt;
  const Expr& period = line->slope;
  const SolutionSpan first{line->offset, substitute(span.upper, k, 0), span.lower_included,
                           span.upper_included};
  Expr start = first.lower;
  for (const Expr& round : {-period / 2, Expr(0)})
    if (is_nonnegative(first.lower - round) &&
        (first.upper_included ? is_negative : is_nonpositive)(first.upper - round - period))
      start = round;
  const Range& range = k.symbol().range;
  const SolutionSpan reach{range.lower ? first.lower + range.lower->value * period : -infinity(),
                           range.upper ? first.upper + range.upper->value * period : infinity(),
                           span.lower_included, span.upper_included};
  return all_of({solving::inside(reach, x),
                 solving::inside(first, x - period * fn::floor(expand((x - start) / period)))});
}

} // namespace

Value domain_of(const Expr& symbol) {
  const Range& range = symbol.symbol().range;
  if (range.complex)
    return standard_domain(Domain::Complexes);
  const Expr x = fresh_symbol("x");
  return number_set(*region_where(solving::within(range, x), x));
}

bool is_building_solutions() { return Building::depth > 0; }

Value united(Values sets) {
  const Building building;
  Value whole = sets.front();
  for (const Value& set : sets.drop(1))
    whole = checked(whole + set);
  return whole;
}

Value Layout::with(Operands values) const { return checked(substitute(element, unknowns, values)); }

Value unsolved_set(const Expr& condition, const Layout& layout, Values domains) {
  return builder(layout.element.is_scalar() ? std::nullopt : std::optional(layout.element), layout.unknowns,
                 domains, condition);
}

Value unsolved_set(const Expr& condition, const Expr& x, const Value& domain) {
  return unsolved_set(condition, Layout::of(x), {domain});
}

std::optional<Value> set_of_spans(const std::vector<SolutionSpan>& spans, const Expr& x) {
  const Expr plain = fresh_symbol(x.symbol().name);
  std::vector<SystemSolution> points;
  std::vector<Value> sets;
  std::vector<Expr> conditions;
  for (const SolutionSpan& span : spans) {
    if (span.is_point()) {
      points.push_back({{span.lower}, span.indices, span.condition});
      continue;
    }
    const auto condition =
        span.indices.empty() ? solving::inside(span, plain) : repeating_intervals(span, plain);
    if (!condition)
      return std::nullopt;
    if (span.indices.empty() && !solving::has_parameters(all_of({span.condition, *condition}), plain))
      sets.push_back(unsolved_set(*condition, plain, real_numbers()));
    else
      conditions.push_back(all_of({span.condition, *condition}));
  }
  if (!points.empty() || spans.empty())
    sets.insert(sets.begin(), set_of_solutions(points, Layout::of(plain)));
  if (!conditions.empty())
    sets.push_back(unsolved_set(any_of(conditions), plain, real_numbers()));
  return united(sets);
}

Value set_of_solutions(const std::vector<SystemSolution>& solutions, const Layout& layout) {
  std::vector<Value> listed;
  std::vector<Value> sets;
  for (const SystemSolution& solution : solutions) {
    const Value element = layout.with(solution.values);
    if (!solution.free.empty())
      sets.push_back(family(element, solution.free, solution.condition));
    else if (solution.condition.is(Constant::True))
      listed.push_back(element);
    else
      sets.push_back(checked(filtered(
          listed_collection(ValueKind::Set, {element}),
          lambda("the condition", {"x"}, [holds = solution.condition](Values) { return Value(holds); }))));
  }
  if (!listed.empty() || sets.empty())
    sets.insert(sets.begin(), listed_collection(ValueKind::Set, listed));
  return united(sets);
}

} // namespace flx::frontend
