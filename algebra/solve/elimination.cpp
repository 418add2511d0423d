// One unknown at a time is removed, by substitution or by resultants, and found again once the others are
// known.

#include "algebra/solve/elimination.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/factor.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/poly/linear.hpp"
#include "algebra/poly/univariate.hpp"
#include "algebra/solve/algebraic.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/reals.hpp"
#include "algebra/solve/zeros/zeros.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::solving {
namespace {

using Formulas = std::vector<Expr>;

void join(SystemSolutions& all, const SystemSolutions& more) {
  all.solutions.insert(all.solutions.end(), more.solutions.begin(), more.solutions.end());
  all.complete = all.complete && more.complete;
}

Formulas with(Formulas formulas, const Expr& first) {
  formulas.insert(formulas.begin(), first);
  return formulas;
}

/// The formula with each constant coefficient that is 0 in disguise taken out.
Expr without_hidden_zeros(const Expr& formula, const Expr& x) {
  const auto coefficients = coefficients_in(formula, x);
  if (!coefficients)
    return formula;
  std::vector<Expr> terms;
  for (const Expr& coefficient : *coefficients) {
    const bool vanishes =
        is_constant(coefficient) && !verify::sign_by_digits(coefficient) && has_zero_digits(coefficient);
    terms.push_back(vanishes ? 0 : coefficient * pow(x, static_cast<std::int64_t>(terms.size())));
  }
  return sum(terms);
}

/// The augmented matrix, if the numerators are linear in the unknowns.
std::optional<FractionMatrix> linear_rows(const Formulas& equations, Operands unknowns) {
  const auto is_known = [&](const Expr& formula) {
    return std::none_of(unknowns.begin(), unknowns.end(),
                        [&](const Expr& x) { return depends_on(formula, x); });
  };
  FractionMatrix rows;
  for (const Fraction& equation : to_fractions(equations)) {
    Polynomial rest = equation.numerator();
    for (const Expr& generator : rest.generators())
      if (!generator.is_symbol() && !is_known(generator))
        return std::nullopt;
    FractionRow& row = rows.emplace_back();
    for (const Expr& unknown : unknowns) {
      const Polynomial slope = rest.coefficient(unknown, 1);
      if (rest.degree(unknown) > 1 || !is_known(slope.formula()))
        return std::nullopt;
      row.emplace_back(slope);
      rest = rest.coefficient(unknown, 0);
    }
    row.emplace_back(-rest);
  }
  return rows;
}

/// A reduced form is right wherever the rank stays what it is, whatever the pivots on the way were.
void assume_full_rank(const FractionMatrix& rows, const std::vector<std::size_t>& pivots) {
  if (!Assumptions::are_collected() || pivots.empty())
    return;
  FractionMatrix columns;
  for (const std::size_t pivot : pivots) {
    columns.emplace_back();
    for (const FractionRow& row : rows)
      columns.back().push_back(row[pivot]);
  }
  FractionMatrix minor;
  for (const std::size_t independent : reduce_rows(columns)) {
    minor.emplace_back();
    for (const std::size_t pivot : pivots)
      minor.back().push_back(rows[independent][pivot]);
  }
  assume_nonzero(determinant(minor).formula());
}

class Eliminator {
public:
  Eliminator(Operands unknowns, Operands restrictions) : unknowns_(unknowns), restrictions_(restrictions) {}

  SystemSolutions solve(const Formulas& given, int depth) {
    spend(100);
    if (depth > 12 + 4 * std::ssize(unknowns_))
      return {{}, false};
    Formulas equations;
    std::vector<Expr> guards;
    for (const Expr& formula : given) {
      if (!unknowns_in(formula).empty())
        equations.push_back(formula);
      else if (!is_constant(formula))
        guards.push_back(fn::equal(formula, 0));
      else if (!formula.is_zero() && (verify::sign_by_digits(formula) || !has_zero_digits(formula)))
        return {};
    }
    SystemSolutions found = equations.empty() ? SystemSolutions{{{{unknowns_.begin(), unknowns_.end()}}}}
                                              : solve_equations(equations, depth + 1);
    for (SystemSolution& solution : found.solutions)
      solution.condition = all_of({all_of(guards), solution.condition});
    return found;
  }

private:
  Formulas unknowns_in(const Expr& formula) const {
    Formulas present;
    for (const Expr& unknown : unknowns_)
      if (depends_on(formula, unknown))
        present.push_back(unknown);
    return present;
  }

  SystemSolutions solve_equations(Formulas equations, int depth) {
    if (auto found = solve_if_linear(equations))
      return *found;
    for (std::size_t index = 0; index < equations.size(); ++index) {
      const auto factors = factors_of(equations[index]);
      if (factors && factors->size() == 1 && !contains(Operands(equations).take(index), factors->front())) {
        equations[index] = factors->front();
        continue;
      }
      SystemSolutions all;
      for (const Expr& factor : factors && factors->size() != 1 ? *factors : Formulas{0}) {
        equations[index] = factor;
        join(all, solve(equations, depth - 1));
      }
      return all;
    }
    return eliminate_one(equations, depth);
  }

  /// Empty if the formula is 0.
  std::optional<Formulas> factors_of(const Expr& formula) const {
    const Formulas present = unknowns_in(formula);
    const Fraction fraction =
        to_fraction(present.size() == 1 ? without_hidden_zeros(formula, present[0]) : formula);
    if (fraction.is_zero())
      return std::nullopt;
    Formulas factors;
    for (const Factor& factor : irreducible_factors(fraction.numerator()).factors)
      if (const Expr base = factor.base.formula(); !unknowns_in(base).empty() && !is_nonzero(base))
        factors.push_back(base);
      else if (unknowns_in(base).empty())
        assume_nonzero(base);
    return factors;
  }

  std::optional<SystemSolutions> solve_if_linear(const Formulas& equations) const {
    const auto given = linear_rows(equations, unknowns_);
    if (!given)
      return std::nullopt;
    FractionMatrix rows = *given;
    const std::vector<std::size_t> pivots = reduce_rows(rows);
    SystemSolution solution{{unknowns_.begin(), unknowns_.end()}};
    for (std::size_t index = 0; index < pivots.size(); ++index) {
      // A contradiction among parameters is a condition on them, which substitution finds.
      if (pivots[index] == unknowns_.size())
        return has_free_parameters(equations) ? std::nullopt : std::optional(SystemSolutions());
      Fraction value = rows[index].back();
      for (std::size_t column = pivots[index] + 1; column < unknowns_.size(); ++column)
        value -= rows[index][column] * Fraction::generator(unknowns_[column]);
      solution.values[pivots[index]] = value.formula();
    }
    assume_full_rank(*given, pivots);
    return SystemSolutions{{solution}};
  }

  bool has_free_parameters(const Formulas& equations) const {
    return std::any_of(equations.begin(), equations.end(), [&](const Expr& equation) {
      return free_symbols(equation).size() > unknowns_in(equation).size();
    });
  }

  SystemSolutions eliminate_one(const Formulas& equations, int depth) {
    for (const Expr& equation : equations)
      for (const Expr& x : unknowns_in(equation))
        if (const auto line = coefficients_in(equation, x);
            line && line->size() == 2 && unknowns_in(line->back()).empty()) {
          assume_nonzero(line->back());
          return by_substitution(equations, equation, x, {{{-line->front() / line->back()}}}, depth);
        }
    const auto is_polynomial = [&](const Expr& equation) {
      const Formulas present = unknowns_in(equation);
      return std::all_of(present.begin(), present.end(),
                         [&](const Expr& x) { return coefficients_in(equation, x); });
    };
    const bool polynomial = std::all_of(equations.begin(), equations.end(), is_polynomial);
    if (const auto lower =
            polynomial && Assumptions::are_collected() ? with_remainder(equations) : std::nullopt)
      return solve(*lower, depth - 1);
    if (auto found = polynomial ? by_resultants(equations, depth) : std::nullopt)
      return *found;
    for (const Expr& equation : equations)
      if (const Formulas present = unknowns_in(equation); present.size() == 1)
        return by_substitution(equations, equation, present[0], zeros_in_one(equation, present[0]), depth);
    for (const Expr& equation : equations)
      for (const Expr& x : unknowns_in(equation))
        if (const Zeros zeros = zeros_of(equation, {x, {}, x.symbol().range.complex, false});
            zeros.complete && zeros.isolated)
          return by_substitution(equations, equation, x, zeros, depth);
    return by_resultants(equations, depth).value_or(SystemSolutions{{}, false});
  }

  /// Replaces an equation by its remainder on division by another. Unlike a resultant this adds no false
  /// solution, which is hard to tell while there are parameters: two circles become a circle and a line.
  std::optional<Formulas> with_remainder(Formulas equations) const {
    const auto x = has_free_parameters(equations) ? unknown_to_project(equations) : std::nullopt;
    for (Expr& dividend : equations)
      for (const Expr& divisor : equations) {
        const auto above = x && &dividend != &divisor ? to_univariate(dividend, *x) : std::nullopt;
        const auto below = above ? to_univariate(divisor, *x) : std::nullopt;
        if (!below || below->degree() < 2 || below->degree() > above->degree() ||
            !unknowns_in(below->leading().formula()).empty())
          continue;
        assume_nonzero(below->leading().formula());
        dividend = (*above % *below).in(*x).numerator().formula();
        return equations;
      }
    return std::nullopt;
  }

  Zeros zeros_in_one(const Expr& formula, const Expr& x) const {
    std::vector<Expr> conditions{fn::equal(formula, 0)};
    for (const Expr& restriction : restrictions_)
      if (!has_parameters(restriction, x))
        conditions.push_back(restriction);
    const Solutions solutions =
        (x.symbol().range.complex ? solve_complex : solve_reals)(all_of(conditions), x);
    Zeros zeros{{}, solutions.complete};
    for (const SolutionSpan& span : solutions.spans)
      if (span.is_point())
        zeros.candidates.push_back({span.lower, span.condition});
      else
        zeros.complete = false;
    return zeros;
  }

  static std::optional<Formulas> substituted(const Formulas& formulas, Operands from, Operands to) {
    Formulas result;
    for (const Expr& formula : formulas)
      if (const auto value = if_defined([&] { return substitute(formula, from, to); }))
        result.push_back(*value);
      else
        return std::nullopt;
    return result;
  }

  /// Each inner solution put into the values and the condition of `outer`.
  SystemSolutions refine(const SystemSolution& outer, const SystemSolutions& inner) const {
    // A value is used only after the condition for it to exist.
    Formulas settled = conjuncts_of(outer.condition);
    std::erase_if(settled, [&](const Expr& part) { return !unknowns_in(part).empty(); });
    SystemSolutions all{{}, inner.complete};
    for (const SystemSolution& solution : inner.solutions) {
      auto values = substituted(with(outer.values, outer.condition), unknowns_, solution.values);
      if (values && !values->front().is(Constant::False))
        all.solutions.push_back({{values->begin() + 1, values->end()},
                                 {},
                                 all_of({all_of(settled), solution.condition, values->front()})});
    }
    return all;
  }

  SystemSolutions by_substitution(const Formulas& equations, const Expr& solved, const Expr& x,
                                  const Zeros& zeros, int depth) {
    SystemSolutions all{{}, zeros.complete};
    Formulas others = equations;
    std::erase(others, solved);
    Formulas divisors;
    for (const Candidate& candidate : zeros.candidates) {
      if (const auto rest = substituted(others, {x}, {candidate.value}))
        join(all, refine({*substituted({unknowns_.begin(), unknowns_.end()}, {x}, {candidate.value}),
                          {},
                          candidate.guard},
                         solve(*rest, depth)));
      for_each_node(candidate.value, [&](const Expr& node) {
        if (is_negative(node.exponent()) && !unknowns_in(node).empty() && !is_nonzero(node.base()) &&
            !contains(divisors, node.base()))
          divisors.push_back(node.base());
      });
    }
    // The candidates say nothing about the places where they divide by 0.
    for (const Expr& divisor : divisors)
      join(all, contains(equations, divisor) ? SystemSolutions{{}, false}
                                             : solve(with(equations, divisor), depth));
    return all;
  }

  /// The unknown of least degree among those that stand beside another and only in polynomials.
  std::optional<Expr> unknown_to_project(const Formulas& equations) const {
    std::optional<Expr> best;
    std::size_t least = -1;
    for (const Expr& x : unknowns_) {
      std::vector<std::size_t> degrees;
      bool polynomial = true;
      bool mixed = false;
      for (const Expr& equation : equations)
        if (depends_on(equation, x)) {
          const auto coefficients = coefficients_in(equation, x);
          polynomial = polynomial && coefficients;
          degrees.push_back(coefficients ? coefficients->size() : 0);
          mixed = mixed || unknowns_in(equation).size() > 1;
        }
      if (polynomial && mixed &&
          *std::min_element(degrees.begin(), degrees.end()) * degrees.size() <= least) {
        least = *std::min_element(degrees.begin(), degrees.end()) * degrees.size();
        best = x;
      }
    }
    return best;
  }

  std::optional<SystemSolutions> by_resultants(const Formulas& equations, int depth) {
    const auto x = unknown_to_project(equations);
    if (!x)
      return std::nullopt;
    Formulas projected;
    std::vector<Polynomial> holding;
    for (const Expr& equation : equations)
      if (depends_on(equation, *x))
        holding.push_back(to_fraction(equation).numerator());
      else
        projected.push_back(equation);
    std::stable_sort(holding.begin(), holding.end(),
                     [&](const auto& a, const auto& b) { return a.degree(*x) < b.degree(*x); });
    Formulas lifted;
    for (const Polynomial& polynomial : holding) {
      lifted.push_back(polynomial.formula());
      if (&polynomial != holding.data())
        projected.push_back(Fraction(resultant(holding.front(), polynomial, *x)).formula());
    }
    const SystemSolutions shadows = solve(projected, depth);
    SystemSolutions all{{}, shadows.complete};
    for (const SystemSolution& shadow : shadows.solutions)
      if (const auto rest = substituted(lifted, unknowns_, shadow.values))
        join(all, refine(shadow, lift(*rest, *x, depth)));
    return all;
  }

  /// Finds `x` again above a solution of the projection.
  SystemSolutions lift(const Formulas& rest, const Expr& x, int depth) {
    const Expr& first = rest.front();
    if (unknowns_in(first).size() < 2 || !depends_on(first, x))
      return solve(rest, depth);
    const Zeros zeros = zeros_of(first, {x, {}, x.symbol().range.complex, false});
    return zeros.isolated ? by_substitution(rest, first, x, zeros, depth)
                          : solve({rest.begin() + 1, rest.end()}, depth);
  }

  Operands unknowns_;
  Operands restrictions_;
};

} // namespace

Expr solvable_if_singular(const Expr& condition, Operands unknowns) {
  Formulas equations;
  for (const Expr& part : conjuncts_of(condition))
    if (part.is(fn::equal))
      equations.push_back(part.operand(0) - part.operand(1));
  const auto rows = equations.size() == unknowns.size() ? linear_rows(equations, unknowns) : std::nullopt;
  if (!rows)
    return truth(true);
  // Cramer's rule: the determinant without each column in turn, the right side's last.
  std::vector<Expr> vanishing;
  for (std::size_t left_out = 0; left_out <= unknowns.size(); ++left_out) {
    FractionMatrix minor = *rows;
    for (FractionRow& row : minor)
      row.erase(row.begin() + static_cast<std::ptrdiff_t>(left_out));
    vanishing.push_back(fn::equal(determinant(minor).formula(), 0));
  }
  return any_of({logical_not(vanishing.back()), all_of(Operands(vanishing).take(unknowns.size()))});
}

SystemSolutions common_zeros(Operands formulas, Operands unknowns, Operands restrictions) {
  return Eliminator(unknowns, restrictions).solve({formulas.begin(), formulas.end()}, 0);
}

} // namespace flx::solving
