// `solve`, set builders and `rootOf`.

#include "frontend/evaluate/calculus/equations.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/solve/candidates.hpp"
#include "algebra/solve/cells.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/reals.hpp"
#include "algebra/solve/whole_numbers.hpp"
#include "algebra/verify/numeric.hpp"
#include "algebra/verify/polynomial_roots.hpp"
#include "frontend/evaluate/calculus/roots_by_case.hpp"
#include "frontend/evaluate/calculus/solution_sets.hpp"
#include "frontend/tree/builtins.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/value.hpp"
#include "runtime/support/warnings.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/transformation.hpp"

#include <algorithm>

namespace flx::frontend {
namespace {

using solving::has_parameters;

/// How far from 0 the solutions are listed when there seems to be no end to them.
constexpr int listed_reach = 10;

bool is_interval_set(const Value& set) {
  const auto region = set.as<Collection>().listed() == nullptr ? as_region(set) : std::nullopt;
  const auto gaps = region ? region->gaps() : std::vector<Region::Gap>();
  return region && !region->imaginaries && std::all_of(gaps.begin(), gaps.end(), [](const Region::Gap& gap) {
           return gap.kinds == 0 || gap.kinds == numbers::reals;
         });
}

/// A stand-in for the unknown that knows the bounds of its domain, but not that it is whole.
Expr continuous_symbol(const Expr& x) {
  Range range = x.symbol().range;
  range.integer = false;
  return fresh_symbol(x.symbol().name, range);
}

/// The solutions in a set of numbers. Those in `dZ` or `dQ` are picked from the real ones afterwards.
Solutions solve_in(const Expr& condition, const Expr& x, const Value& set) {
  const Expr unknown = continuous_symbol(x);
  const Expr own = substitute(condition, x, unknown);
  if (x.symbol().range.complex)
    return solve_complex(own, unknown);
  const Expr real = fresh_symbol(x.symbol().name);
  if (is_interval_set(set))
    return solve_reals(all_of({set.as<Collection>().contains(real), substitute(condition, x, real)}), real);
  const Solutions found = solve_reals(own, unknown);
  return x.symbol().range.integer ? toward_integers(found) : found;
}

std::optional<Value> as_subset(const std::vector<SolutionSpan>& spans, const Expr& x, const Value& set) {
  auto found = set_of_spans(spans, x);
  const bool whole_plane = set.is(standard_domain(Domain::Complexes));
  return found && !is_interval_set(set) && !whole_plane ? checked(selection(*found, set, Keep::Inside))
                                                        : found;
}

/// A condition on the parameters that all the solutions share becomes a condition on the answer as a whole.
template <class Solution>
void assume_shared_condition(std::vector<Solution>& solutions, Operands parameters, bool is_all = true) {
  if (solutions.empty())
    return;
  std::vector<Expr> shared = conjuncts_of(solutions.front().condition);
  std::erase_if(shared, [&](const Expr& part) {
    const std::vector<Expr> symbols = free_symbols(part);
    return std::any_of(symbols.begin(), symbols.end(),
                       [&](const Expr& symbol) { return !contains(parameters, symbol); }) ||
           std::any_of(solutions.begin(), solutions.end(), [&](const Solution& solution) {
             return !contains(conjuncts_of(solution.condition), part);
           });
  });
  if (shared.empty() ||
      std::any_of(shared.begin(), shared.end(), [](const Expr& part) { return part.is(fn::equal); }))
    return;
  for (Solution& solution : solutions) {
    std::vector<Expr> own = conjuncts_of(solution.condition);
    std::erase_if(own, [&](const Expr& part) { return contains(shared, part); });
    solution.condition = all_of(own);
  }
  DomainRecord::require(all_of(shared));
  // That a divisor is not 0 goes without saying.
  std::erase_if(shared, [](const Expr& part) { return part.is(fn::not_equal); });
  if (!shared.empty() && !DomainRecord::is_open())
    warn("this answer holds where " + to_string(Value(all_of(shared))) +
         (is_all ? "; elsewhere there is no solution" : ""));
}

std::vector<Expr> parameters_of(const Expr& condition, Operands unknowns) {
  std::vector<Expr> symbols = free_symbols(condition);
  std::erase_if(symbols, [&](const Expr& symbol) { return contains(unknowns, symbol); });
  return symbols;
}

/// Puts roots with parameters in rising order where that is known.
void order_roots(std::vector<SolutionSpan>& spans) {
  const auto is_root = [](const SolutionSpan& span) { return span.is_point() && span.indices.empty(); };
  if (!std::all_of(spans.begin(), spans.end(), is_root))
    return;
  for (std::size_t pass = 1; pass < spans.size(); ++pass)
    for (std::size_t index = 1; index < spans.size(); ++index)
      if (is_in_order(spans[index].lower, spans[index - 1].lower))
        std::swap(spans[index - 1], spans[index]);
}

/// Says what the parameters must satisfy for the roots to have been found at all, and whether that is
/// anything.
bool warn_of_assumptions(const std::vector<SolutionSpan>& spans) {
  std::vector<Expr> assumptions;
  for (const SolutionSpan& span : spans)
    if (span.lower.is(fn::choose) && span.lower.operand(2).is(fn::undefined))
      assumptions.push_back(span.lower.operand(0));
  const Expr assumed = all_of(assumptions);
  if (assumed.is_call())
    warn("this is solved only where " + to_string(Value(assumed)) +
         "; elsewhere there may be several solutions");
  return assumed.is_call();
}

/// What was found, and the rest as a set builder, which is exact whatever it holds.
Value partly_solved(const Expr& condition, const Expr& x, const Value& set, const Solutions& found) {
  if (!found.spans.empty() && !has_parameters(condition, x) && !x.symbol().range.complex) {
    const Solutions near = solve_in(
        all_of({fn::less_equal(-listed_reach, x), fn::less_equal(x, listed_reach), condition}), x, set);
    if (const auto listed =
            near.complete && !near.spans.empty() ? as_subset(near.spans, x, set) : std::nullopt) {
      warn("only the solutions up to " + std::to_string(listed_reach) +
           " from 0 are listed, and there may be others; bound the unknown to get them all");
      return united({*listed, unsolved_set(all_of({fn::less(listed_reach, fn::abs(x)), condition}), x, set)});
    }
  }
  const auto some = found.spans.empty() ? std::nullopt : as_subset(found.spans, x, set);
  warn(some ? "this could not be solved completely; its solutions include " + brief_text(*some)
            : "this could not be solved");
  return unsolved_set(condition, x, set);
}

Value solve_for_one(const Expr& condition, const Expr& x, const Value& set) {
  if (set.as<Collection>().listed() != nullptr)
    return unsolved_set(condition, x, set);
  Solutions found = solve_in(condition, x, set);
  if (!found.complete)
    return partly_solved(condition, x, set, found);
  if (has_parameters(condition, x)) {
    order_roots(found.spans);
    const bool is_partial = warn_of_assumptions(found.spans);
    assume_shared_condition(found.spans, parameters_of(condition, {x}), !is_partial);
  }
  const auto solutions = as_subset(found.spans, x, set);
  return solutions ? *solutions : unsolved_set(condition, x, set);
}

SystemSolutions solve_system_in(const Expr& condition, Operands unknowns, Values domains) {
  SystemSolutions found = solve_system(condition, unknowns);
  for (SystemSolution& solution : found.solutions)
    for (std::size_t index = 0; index < solution.values.size(); ++index) {
      const Value& set = domains[index];
      const auto is_stated = [&](Domain domain) { return set.is(standard_domain(domain)); };
      if (!is_stated(Domain::Reals) && !is_stated(Domain::Complexes) && !is_stated(Domain::Integers) &&
          !is_stated(Domain::Naturals))
        solution.condition =
            all_of({solution.condition, set.as<Collection>().contains(solution.values[index])});
    }
  std::erase_if(found.solutions,
                [](const SystemSolution& solution) { return solution.condition.is(Constant::False); });
  return found;
}

Value solve_for_several(const Equation& equation) {
  const auto& [condition, layout, domains] = equation;
  SystemSolutions found = solve_system_in(condition, layout.unknowns, domains);
  if (found.complete) {
    assume_shared_condition(found.solutions, parameters_of(condition, layout.unknowns));
    return set_of_solutions(found.solutions, layout);
  }
  warn(found.solutions.empty() ? "this could not be solved"
                               : "this could not be solved completely; its solutions include " +
                                     brief_text(set_of_solutions(found.solutions, layout)));
  return unsolved_set(condition, layout, domains);
}

bool is_analytic(const Expr& condition) {
  return !any_node(condition, [](const Expr& node) {
    return node.is(fn::abs) || node.is(fn::re) || node.is(fn::im) || node.is(fn::conjugate);
  });
}

bool is_system(const Equation& equation) {
  return !equation.layout.element.is_scalar() ||
         (equation.layout.unknowns[0].symbol().range.complex && !is_analytic(equation.condition));
}

/// The solutions in one unknown, in the form of a system's. An interval is the unknown itself, left free.
SystemSolutions solve_as_system(const Expr& condition, const Expr& x, const Value& set) {
  const auto& members = set.as<Collection>();
  SystemSolutions all;
  if (members.listed() != nullptr) {
    for (const Value& member : *members.listed())
      all.solutions.push_back({{scalar_for("solve", member)},
                               {},
                               solving::value_at(solving::over_the_reals(condition, x), x, member.formula())
                                   .value_or(truth(false))});
    return all;
  }
  Solutions found = solve_in(condition, x, set);
  order_roots(found.spans);
  all.complete = found.complete;
  const Expr t = fresh_symbol(x.symbol().name,
                              {.complex = x.symbol().range.complex, .integer = x.symbol().range.integer});
  for (const SolutionSpan& span : found.spans) {
    SystemSolution solution{{span.lower}, span.indices, span.condition};
    if (!span.is_point())
      solution = {{t}, {t}, all_of({span.condition, solving::inside(span, t)})};
    if (!is_interval_set(set) && !set.is(standard_domain(Domain::Complexes)))
      solution.condition = all_of({solution.condition, members.contains(solution.values[0])});
    all.complete = all.complete && (span.is_point() || span.indices.empty());
    if (!solution.condition.is(Constant::False))
      all.solutions.push_back(solution);
  }
  return all;
}

/// The same with unknowns of its own, which no value of a parameter can hold.
Equation with_own_unknowns(const Equation& equation) {
  std::vector<Expr> own;
  own.reserve(equation.layout.unknowns.size());
  for (const Expr& x : equation.layout.unknowns)
    own.push_back(fresh_symbol(x.symbol().name, x.symbol().range));
  return {substitute(equation.condition, equation.layout.unknowns, own),
          {own, equation.layout.with(own)},
          equation.domains};
}

Value solve_exactly(const Equation& given) {
  if (may_be_generic(given.condition, given.layout.unknowns))
    return solve_generically(given);
  const Equation equation = with_own_unknowns(given);
  const std::vector<Expr>& unknowns = equation.layout.unknowns;
  const auto inside_domains = [&](Operands values) {
    std::vector<Expr> parts;
    parts.reserve(values.size());
    for (std::size_t index = 0; index < values.size(); ++index)
      parts.push_back(equation.domains[index].as<Collection>().contains(values[index]));
    return all_of(parts);
  };
  std::vector<ParameterCase> cases =
      solve_by_cases(equation.condition, unknowns, inside_domains, [&](const Expr& condition) {
        return is_system(equation) ? solve_system_in(condition, unknowns, equation.domains)
                                   : solve_as_system(condition, unknowns[0], equation.domains[0]);
      });
  if (!cases.back().is_solved && has_stand_ins(equation.condition, unknowns))
    warn("this could not be solved for all values of its parameters");
  const std::vector<SystemSolution>& generic = cases.back().solutions;
  if (cases.size() == 1 && (generic.empty() || (generic.size() == 1 && generic[0].free.empty() &&
                                                generic[0].condition.is(Constant::True))))
    return set_of_solutions(generic, equation.layout);
  return roots_by_case(equation, std::move(cases), {solve_exactly, solve_generically});
}

Value solve(Values arguments) {
  return transform("solve", arguments[0], Variables::Solved, [](const Opened& opened) {
    if (!opened.formula.is_boolean())
      throw TypeMismatch("solve needs an equation or an inequality, not " + describe(opened.formula) + ".",
                         {opened.formula});
    if (opened.variables.empty())
      throw_undefined("solve needs an unknown.");
    // An equation that has no value has no set of solutions either.
    for (const Expr& part : conjuncts_of(opened.domain))
      if (parameters_of(part, opened.variables).size() == free_symbols(part).size())
        DomainRecord::require(part);
    const Expr condition = all_of({opened.domain, opened.formula.formula()});
    const Value element = opened.wholes.size() == 1 ? opened.wholes.front()
                                                    : make_matrix(1, opened.wholes.size(), opened.wholes);
    return solve_exactly({condition, {opened.variables, element}, opened.domains});
  });
}

Expr the_root(const Expr& formula, const Expr& x, const Expr& lower, const Expr& upper) {
  const Expr& variable = verify::root_variable();
  const Expr held = hold(fn::root_of, {substitute(formula, x, variable), variable, lower, upper});
  if (!is_constant(held))
    return held;
  if (!is_real(held)) {
    const Precision precision(128);
    if (!verify::enclose_complex_root(held))
      throw_undefined("rootOf needs a polynomial with one simple root in that rectangle.");
    return held;
  }
  const auto zeros = zeros_between(formula, x, lower, upper);
  if (!zeros || zeros->size() != 1)
    throw_undefined(zeros ? "The formula has " + std::to_string(zeros->size()) +
                                " roots between those bounds, not one."
                          : "It is not known that the formula has exactly one root between those bounds.");
  // What was printed reads back as it stands.
  const Precision precision(64);
  const bool keeps_form = zeros->front().is(fn::root_of) &&
                          verify::range_over(formula, x, solving::window_between(lower, upper)).continuous &&
                          verify::evaluate(held).is_finite();
  return keeps_form ? held : zeros->front();
}

Value root_of(Values arguments) {
  const Expr lower = scalar_for("rootOf", arguments[1]);
  const Expr upper = scalar_for("rootOf", arguments[2]);
  return transform("rootOf", arguments[0], Variables::Consumed, [=](const Opened& opened) -> Value {
    return the_root(scalar_for("rootOf", opened.formula), sole_variable("rootOf", opened), lower, upper);
  });
}

List<Builtin> equation_builtins() {
  static constexpr Builtin builtins[] = {
      {.name = "solve",
       .arity = {1, 2},
       .help = "solve(equation, x): the set of real solutions; `& x in dC` for complex ones, `[x y]` for a "
               "system",
       .run = solve,
       .syntax = CallSyntax::Equation,
       .consumes_variables = true,
       .compile_time = true},
      {.name = "rootOf",
       .arity = {4, 4},
       .help = "rootOf(formula, x, from, to): the only x between the bounds at which the formula is 0",
       .run = root_of,
       .syntax = CallSyntax::Variable,
       .consumes_variables = true,
       .compile_time = true},
  };
  return builtins;
}

std::optional<Value> solve_set_builder(const Expr& condition, const Expr& x, const Value& set) {
  if (is_building_solutions() || has_parameters(condition, x))
    return std::nullopt;
  // A test on whole numbers is best left to enumerate them in order.
  const bool continuous = is_interval_set(set) || x.symbol().range.complex;
  if (!continuous && any_node(condition, [](const Expr& node) {
        return node.is(fn::even) || node.is(fn::modulo) || node.is(fn::in_integers);
      }))
    return std::nullopt;
  const Solutions found = solve_in(condition, x, set);
  const auto is_plain = [&](const SolutionSpan& span) {
    return span.condition.is(Constant::True) && (span.indices.empty() || (continuous && span.is_point()));
  };
  return found.complete && std::all_of(found.spans.begin(), found.spans.end(), is_plain)
             ? as_subset(found.spans, x, set)
             : std::nullopt;
}

} // namespace

Value solve_generically(const Equation& equation) {
  return is_system(equation)
             ? solve_for_several(equation)
             : solve_for_one(equation.condition, equation.layout.unknowns[0], equation.domains[0]);
}

void install_equations() {
  add_builtins(equation_builtins());
  solution_hook.install(solve_set_builder);
}

} // namespace flx::frontend
