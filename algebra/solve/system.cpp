#include "algebra/solve/system.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/solve/algebraic.hpp"
#include "algebra/solve/candidates.hpp"
#include "algebra/solve/cells.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/elimination.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/whole_numbers.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

using namespace solving;

constexpr std::uint64_t solving_steps = 40'000'000;

/// By real and then imaginary part; 0 if the digits are the same.
int order_of(const SystemSolution& a, const SystemSolution& b) {
  const Precision precision(256);
  for (std::size_t index = 0; index < a.values.size(); ++index) {
    const Box gap = verify::evaluate(a.values[index] - b.values[index]);
    for (const Interval* part : {&gap.re, &gap.im})
      if (!part->contains_zero())
        return part->is_positive() ? 1 : -1;
  }
  return 0;
}

class SystemChecker {
public:
  SystemChecker(const Expr& condition, Operands unknowns) : condition_(condition), unknowns_(unknowns) {
    parameters_ = free_symbols(condition);
    std::erase_if(parameters_, [&](const Expr& symbol) { return contains(unknowns, symbol); });
  }

  SystemSolutions check(const SystemSolutions& candidates) {
    complete_ = candidates.complete;
    for (const SystemSolution& candidate : candidates.solutions)
      add(candidate);
    std::stable_sort(constants_.begin(), constants_.end(),
                     [](const auto& a, const auto& b) { return order_of(a, b) < 0; });
    constants_.insert(constants_.end(), others_.begin(), others_.end());
    return {constants_, complete_};
  }

private:
  /// What is left of one part of the condition at a candidate.
  Expr remainder_of(const Expr& part, Operands values) {
    const bool is_equation = part.is(fn::equal);
    const auto there = if_defined([&] {
      return substitute(is_relation(part) ? part.operand(0) - part.operand(1) : part, unknowns_, values);
    });
    if (!there || !is_relation(part))
      return there.value_or(truth(false));
    if (!is_constant(*there))
      return is_equation && decide_zero(*there) == true ? truth(true) : part.function()(*there, 0);
    const Expr x = fresh_symbol("x", {.complex = true});
    const auto holds = holds_at(hold(part.function(), {x, 0}), x, {*there, {x}});
    complete_ = complete_ && holds;
    return truth(holds.value_or(false));
  }

  void add(SystemSolution solution) {
    std::vector<Expr> conditions{solution.condition};
    for (const Expr& part : conjuncts_of(condition_))
      if (conditions.emplace_back(remainder_of(part, solution.values)).is(Constant::False))
        return;
    for (Expr& value : solution.values) {
      value = tidy(value);
      for (const Expr& symbol : free_symbols(value))
        if (!contains(parameters_, symbol) && !contains(solution.free, symbol))
          solution.free.push_back(symbol);
    }
    for (const Expr& symbol : solution.free)
      for (const Expr& value : solution.values)
        conditions.push_back(symbol.symbol().range.complex ? truth(true) : real_domain(value, symbol));
    solution.condition = simplified_condition(all_of(conditions));
    const bool constant = std::all_of(solution.values.begin(), solution.values.end(), is_constant);
    const auto is_same = [&](const SystemSolution& other) {
      return other.condition == solution.condition &&
             (constant ? order_of(other, solution) == 0 : other.values == solution.values);
    };
    auto& known = constant ? constants_ : others_;
    if (!solution.condition.is(Constant::False) && std::none_of(known.begin(), known.end(), is_same))
      known.push_back(solution);
  }

  Expr condition_;
  Operands unknowns_;
  std::vector<Expr> parameters_;
  std::vector<SystemSolution> constants_;
  std::vector<SystemSolution> others_;
  bool complete_ = true;
};

SystemSolutions solve_conjunction(const Expr& condition, Operands unknowns) {
  std::vector<Expr> parts = conjuncts_of(condition);
  std::vector<Expr> formulas;
  std::vector<Expr> restrictions;
  for (const Expr& part : parts)
    if (part.is(fn::equal))
      formulas.push_back(part.operand(0) - part.operand(1));
    else
      restrictions.push_back(part);
  const auto choice = std::find_if(parts.begin(), parts.end(), [](const Expr& part) {
    return part.is(fn::any) &&
           std::all_of(part.operands().begin(), part.operands().end(),
                       [](const Expr& way) { return conjuncts_of(way).back().is(fn::equal); });
  });
  if (choice == parts.end())
    return common_zeros(formulas, unknowns, restrictions);
  const Expr alternatives = std::move(*choice);
  SystemSolutions all;
  for (const Expr& alternative : alternatives.operands()) {
    *choice = alternative;
    const SystemSolutions found = solve_conjunction(all_of(parts), unknowns);
    all.solutions.insert(all.solutions.end(), found.solutions.begin(), found.solutions.end());
    all.complete = all.complete && found.complete;
  }
  return all;
}

/// `|z|`, `Re(z)` and their like are not analytic, so their equations are real ones in two unknowns.
bool needs_parts(const Expr& condition, const Expr& z) {
  return z.symbol().range.complex && !nodes_with(condition, z, [](const Expr& node) {
                                        return node.is(fn::abs) || node.is(fn::re) || node.is(fn::im) ||
                                               node.is(fn::conjugate);
                                      }).empty();
}

SystemSolutions solve_in_parts(const Expr& condition, Operands unknowns) {
  std::vector<Expr> parts;
  std::vector<Expr> wholes;
  for (const Expr& unknown : unknowns) {
    const bool complex = unknown.symbol().range.complex;
    wholes.push_back(parts.emplace_back(complex ? fresh_symbol("a") : unknown));
    wholes.back() += complex ? imaginary_unit() * parts.emplace_back(fresh_symbol("b")) : 0;
  }
  SystemSolutions found = solve_system(substitute(condition, unknowns, wholes), parts);
  for (SystemSolution& solution : found.solutions) {
    std::vector<Expr> values;
    values.reserve(wholes.size());
    for (const Expr& whole : wholes)
      values.push_back(expand(substitute(whole, parts, solution.values)));
    solution.values = values;
  }
  return found;
}

SystemSolutions solve_checked(const Expr& given, Operands unknowns) {
  if (std::any_of(unknowns.begin(), unknowns.end(), [&](const Expr& z) { return needs_parts(given, z); }))
    return solve_in_parts(given, unknowns);
  // Without ranges on the symbols, the conditions that state those ranges are kept.
  std::vector<Expr> plain;
  std::vector<Expr> conditions;
  for (const Expr& unknown : unknowns) {
    const Symbol& symbol = unknown.symbol();
    conditions.push_back(within(
        symbol.range, plain.emplace_back(fresh_symbol(symbol.name, {.complex = symbol.range.complex}))));
  }
  Expr condition = substitute(given, unknowns, plain);
  if (std::none_of(plain.begin(), plain.end(), [](const Expr& x) { return x.symbol().range.complex; }))
    for (const Expr& x : plain)
      condition = over_the_reals(condition, x);
  condition = all_of({all_of(conditions), condition});
  if (condition.is(Constant::False))
    return {};
  SystemSolutions found = SystemChecker(condition, plain).check(solve_conjunction(condition, plain));
  found.solutions = with_whole_parameters(found.solutions);
  for (SystemSolution& solution : found.solutions)
    for (Expr& value : solution.values)
      value = value.is_number() ? with_decimals_of(given, value) : value;
  return found;
}

} // namespace

SystemSolutions solve_system(const Expr& condition, Operands unknowns) {
  try {
    return within_budget(solving_steps, [&] { return std::optional(solve_checked(condition, unknowns)); })
        .value_or(SystemSolutions{{}, false});
  } catch (const MathError&) {
    return {{}, false};
  }
}

} // namespace flx
