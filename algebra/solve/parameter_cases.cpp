#include "algebra/solve/parameter_cases.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/cases/locus.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/poly/univariate.hpp"
#include "algebra/solve/algebraic.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/elimination.hpp"
#include "algebra/solve/formulas.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/ranked_root.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx {
namespace {

using namespace solving;
using Cases = std::vector<ParameterCase>;

/// Beyond this, the generated code would be long and slow to compile.
constexpr int most_exceptions = 40;
constexpr std::uint64_t exception_steps = 3'000'000;

/// Loci with assignments, for an equation that is linear in a parameter whose coefficient may be 0 too.
std::vector<Locus> split_by_slope(const Locus& locus) {
  if (!locus.assignments.empty() || !locus.condition.is(fn::equal))
    return {locus};
  const Expr quantity = locus.condition.operand(0) - locus.condition.operand(1);
  for (const Expr& parameter : free_symbols(quantity)) {
    const auto line = coefficients_in(quantity, parameter);
    if (!line || line->size() != 2)
      continue;
    const Expr& slope = line->back();
    std::vector<Locus> loci{
        {all_of({locus.condition, fn::not_equal(slope, 0)}), {{parameter, -line->front() / slope}}}};
    // Solving the slope's equation leaves the other one, in fewer parameters, to be found again.
    for (Locus flat : loci_of(fn::equal(slope, 0))) {
      flat.condition = all_of({locus.condition, flat.condition});
      loci.push_back(flat);
    }
    return loci;
  }
  return {locus};
}

/// Whether a condition tells true solutions from false ones by an equation that is not thin: one that holds
/// for some choice of its radicals whatever the parameters are. Floating point could not test it.
bool picks_a_branch(const Expr& condition) {
  return any_node(condition, [](const Expr& node) {
    if (!node.is(fn::equal))
      return false;
    Expr residual = node.operand(0) - node.operand(1);
    if (any_node(residual, [](const Expr& part) { return part.is(fn::ranked_root); }))
      return true;
    while (const auto radical = outermost_radical(residual, has_free_symbols)) {
      const auto norm = eliminate(residual, *radical);
      if (!norm)
        return false;
      residual = norm->product;
    }
    return residual.is_zero();
  });
}

/// An exception at a ranked root as one in the parameters alone, which has a value where the root has none.
/// It may hold more often: wherever any root of the polynomial is exceptional.
Expr without_ranked_root(const Expr& exception) {
  std::optional<Expr> root;
  for_each_node(exception, [&](const Expr& node) { root = node.is(fn::ranked_root) ? node : root; });
  if (!root)
    return exception;
  const Expr t = fresh_symbol("t");
  const auto quantity =
      exception.is(fn::equal)
          ? to_univariate(numerator(substitute(exception.operand(0) - exception.operand(1), *root, t)), t)
          : std::nullopt;
  const Expr norm =
      quantity ? resultant(quantity->in(t).numerator(),
                           to_fraction(substitute(root->operand(0), root->operand(1), t)).numerator(), t)
                     .formula()
               : 0;
  if (!norm.is_zero())
    return without_ranked_root(fn::equal(norm, 0));
  return all_of({fn::less(root->operand(2), fn::root_count(root->operand(0), root->operand(1))), exception});
}

class CaseSolver {
public:
  CaseSolver(Operands unknowns, FunctionRef<Expr(Operands)> domain,
             FunctionRef<SystemSolutions(const Expr&)> method)
      : unknowns_(unknowns), domain_(domain), method_(method) {}

  Cases cases_of(const Expr& condition) {
    SystemSolutions generic;
    std::vector<Expr> exceptions;
    {
      const Assumptions assumptions;
      generic = method_(condition);
      assume_real_radicals(condition);
      exceptions = assumptions.exceptions();
    }
    const auto is_fragile = [](const SystemSolution& one) {
      return one.free.empty() && picks_a_branch(one.condition);
    };
    if (!generic.complete || std::any_of(generic.solutions.begin(), generic.solutions.end(), is_fragile))
      return unsolved(condition);
    Cases cases;
    for (const Locus& locus : loci_in_parameters(exceptions, condition)) {
      Cases inner;
      if (const auto special = narrowed(condition, locus); special && ++exceptions_ <= most_exceptions)
        inner = within_budget(exception_steps, [&] { return cases_of(*special); });
      if (inner.empty())
        inner = unsolved(condition);
      for (const ParameterCase& one : inner)
        if (const Expr both = all_of({locus.condition, one.condition}); !both.is(Constant::False))
          cases.push_back({both, one.solutions, one.is_solved});
    }
    cases.push_back({truth(true), generic.solutions});
    return cases;
  }

private:
  bool has_unknowns(const Expr& formula) const {
    return std::any_of(unknowns_.begin(), unknowns_.end(),
                       [&](const Expr& x) { return depends_on(formula, x); });
  }

  /// The real methods take the coefficients to be real.
  void assume_real_radicals(const Expr& condition) const {
    if (unknowns_.front().symbol().range.complex)
      return;
    for_each_node(condition, [&](const Expr& node) {
      if (node.is_symbol() && node.symbol().range.complex && !has_unknowns(node))
        assume_not(logical_not(fn::in_reals(node)));
      if (node.is_power() && !has_unknowns(node) && is_real(node.base()) && !is_real(node))
        assume_not(all_of({fn::less(node.base(), 0), logical_not(fn::in_integers(node.exponent()))}));
    });
  }

  /// The solved ones first, as the others may overlap them.
  std::vector<Locus> loci_in_parameters(Operands exceptions, const Expr& condition) const {
    const std::vector<Expr> known = free_symbols(condition);
    std::vector<Locus> loci;
    for (const Expr& exception : exceptions) {
      const std::vector<Expr> symbols = free_symbols(exception);
      if (has_unknowns(exception) ||
          !std::all_of(symbols.begin(), symbols.end(), [&](const Expr& one) { return contains(known, one); }))
        continue;
      const Expr plain = without_ranked_root(exception);
      const bool is_opaque = any_node(plain, [](const Expr& node) { return node.is(fn::root_count); });
      for (const Locus& whole : is_opaque ? std::vector<Locus>{{plain}} : loci_of(plain))
        for (const Locus& locus : split_by_slope(whole))
          if (std::none_of(loci.begin(), loci.end(),
                           [&](const Locus& other) { return other.condition == locus.condition; }))
            loci.push_back(locus);
    }
    std::stable_partition(loci.begin(), loci.end(),
                          [](const Locus& one) { return !one.assignments.empty(); });
    return loci;
  }

  /// The condition as it is on the locus, if that can be written.
  std::optional<Expr> narrowed(Expr condition, const Locus& locus) const {
    if (locus.assignments.empty())
      return locus.condition.is(fn::equal)
                 ? without_multiples(condition, locus.condition.operand(0) - locus.condition.operand(1))
                 : std::nullopt;
    for (const Assignment& assignment : locus.assignments) {
      if (assignment.index)
        return std::nullopt;
      condition = value_at(condition, assignment.parameter, assignment.value).value_or(truth(false));
    }
    return condition;
  }

  /// Drops the terms of polynomial equations in one unknown whose coefficients are multiples of `zero`.
  std::optional<Expr> without_multiples(const Expr& condition, const Expr& zero) const {
    const Polynomial divisor = to_fraction(zero).numerator();
    std::vector<Expr> parts = conjuncts_of(condition);
    bool dropped = false;
    for (Expr& part : parts) {
      auto coefficients = part.is(fn::equal) && unknowns_.size() == 1
                              ? coefficients_in(part.operand(0) - part.operand(1), unknowns_[0])
                              : std::nullopt;
      if (!coefficients)
        continue;
      for (Expr& coefficient : *coefficients)
        if (!coefficient.is_zero() && to_fraction(coefficient).numerator().divided_by(divisor)) {
          coefficient = 0;
          dropped = true;
        }
      part = fn::equal(collected_polynomial(*coefficients, unknowns_[0]), 0);
    }
    return dropped ? std::optional(all_of(parts)) : std::nullopt;
  }

  Cases unsolved(const Expr& given) const {
    // Without bounds on the symbols, the conditions that state those bounds are kept.
    std::vector<Expr> free;
    for (const Expr& x : unknowns_)
      free.push_back(fresh_symbol(
          x.symbol().name, {.complex = x.symbol().range.complex, .integer = x.symbol().range.integer}));
    Expr condition = substitute(given, unknowns_, free);
    const Expr solvable = solvable_if_singular(condition, free);
    for (const Expr& x : free)
      condition = x.symbol().range.complex ? condition : over_the_reals(condition, x);
    return {{truth(true), {{free, free, all_of({solvable, domain_(free), condition})}}, false}};
  }

  Operands unknowns_;
  FunctionRef<Expr(Operands)> domain_;
  FunctionRef<SystemSolutions(const Expr&)> method_;
  int exceptions_ = 0;
};

} // namespace

std::vector<ParameterCase> solve_by_cases(const Expr& condition, Operands unknowns,
                                          FunctionRef<Expr(Operands)> domain,
                                          FunctionRef<SystemSolutions(const Expr&)> method) {
  return CaseSolver(unknowns, domain, method).cases_of(condition);
}

} // namespace flx
