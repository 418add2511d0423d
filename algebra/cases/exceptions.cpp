#include "algebra/cases/exceptions.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/cases/locus.hpp"
#include "algebra/cases/real_parts.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"
#include "runtime/value/omissions.hpp"

#include <algorithm>

namespace flx {
namespace {

constexpr std::size_t most_cases = 60;
constexpr std::uint64_t steps_for_cases = 20'000'000;

bool contains(const std::vector<Expr>& formulas, const Expr& formula) {
  return std::find(formulas.begin(), formulas.end(), formula) != formulas.end();
}

Expr no_value() { return hold(fn::undefined, {}); }

Expr value_on_locus(const Expr& formula, const Locus& locus) {
  try {
    return locus.restrict(formula);
  } catch (const MathError&) {
    return no_value();
  }
}

bool are_equal(const Expr& a, const Expr& b) {
  const auto is_plain = [](const Expr& value) {
    return !value.is_infinite() && !value.is(fn::undefined) && !value.is(fn::choose);
  };
  return a == b || (is_plain(a) && is_plain(b) && decide_zero(a - b).value_or(false));
}

/// Whether someone else answers for an exception, or no one need.
bool is_passed_on(const Expr& exception) {
  const std::vector<Expr> symbols = free_symbols(exception);
  if (std::any_of(symbols.begin(), symbols.end(), [](const Expr& one) { return one.symbol().range.integer; }))
    return false;
  assume_not(exception);
  return Assumptions::are_collected() || Omissions::allow(exception);
}

class CaseBuilder {
public:
  explicit CaseBuilder(const ClosedFormProblem& problem) : problem_(problem) {}

  std::optional<Expr> value_of(Operands inputs) {
    std::optional<Expr> generic;
    std::vector<Expr> exceptions;
    std::optional<MathError> failure;
    {
      const Assumptions assumptions;
      try {
        generic = problem_.method(inputs);
      } catch (const MathError& proof) {
        failure = proof;
        generic = no_value();
      }
      exceptions = assumptions.exceptions();
    }
    if (!generic)
      return std::nullopt;
    const std::vector<Locus> loci = open_loci(exceptions, inputs, *generic);
    const auto all_cases = [&] {
      std::vector<std::pair<Expr, Expr>> found;
      for (const Locus& locus : loci)
        if (const auto special = value_at(locus, inputs, *generic))
          found.emplace_back(locus.condition, *special);
      return std::optional(found);
    };
    // When the steps run out, the cases that are left stay unevaluated.
    auto worked_out = within_budget(steps_for_cases, all_cases);
    exhausted_ |= !worked_out;
    const auto cases = worked_out ? *worked_out : *all_cases();
    if (failure && cases.empty())
      throw MathError(*failure);
    Expr value = *generic;
    for (auto one = cases.rbegin(); one != cases.rend(); ++one)
      value = fn::choose(one->first, one->second, value);
    return value;
  }

private:
  /// Those that need a case here, the solved ones first.
  std::vector<Locus> open_loci(const std::vector<Expr>& exceptions, Operands inputs,
                               const Expr& generic) const {
    std::vector<Expr> parameters;
    for (const Expr& input : inputs)
      for (const Expr& symbol : free_symbols(input))
        if (!contains(problem_.variables, symbol))
          parameters.push_back(symbol);
    const std::vector<Expr> gaps = exceptions.empty() ? exceptions : singularities(generic);
    std::vector<Locus> loci;
    std::vector<Expr> seen;
    for (const Expr& exception : exceptions) {
      const std::vector<Expr> symbols = free_symbols(exception);
      if (!std::all_of(symbols.begin(), symbols.end(),
                       [&](const Expr& s) { return contains(parameters, s); }) ||
          ((contains(gaps, exception) || !is_thin(exception)) && is_passed_on(exception)))
        continue;
      for (const Locus& locus : loci_of(exception)) {
        if (contains(seen, locus.condition))
          continue;
        seen.push_back(locus.condition);
        if (!is_gap(locus, generic, gaps) || !is_passed_on(locus.condition))
          loci.push_back(locus);
      }
    }
    std::stable_partition(loci.begin(), loci.end(), [](const Locus& one) {
      return !one.assignments.empty() && !one.assignments.front().index;
    });
    return loci;
  }

  static bool is_gap(const Locus& locus, const Expr& generic, const std::vector<Expr>& gaps) {
    if (!locus.assignments.empty() && locus.assignments.front().parameter.is_symbol())
      return value_on_locus(generic, locus).is(fn::undefined);
    return std::any_of(gaps.begin(), gaps.end(), [&](const Expr& gap) {
      const std::vector<Locus> parts = loci_of(gap);
      return std::any_of(parts.begin(), parts.end(),
                         [&](const Locus& part) { return part.condition == locus.condition; });
    });
  }

  /// Nothing if the generic value serves there too.
  std::optional<Expr> value_at(const Locus& locus, Operands inputs, const Expr& generic) {
    std::vector<Expr> narrowed;
    for (const Expr& input : inputs)
      narrowed.push_back(value_on_locus(input, locus));
    if (std::equal(narrowed.begin(), narrowed.end(), inputs.begin()))
      return problem_.unevaluated(inputs);
    std::optional<Expr> special = contains(narrowed, no_value()) ? no_value() : remembered_value(narrowed);
    if (!special)
      special = problem_.unevaluated(narrowed);
    // A region is an exception because the formula is not real there, however right it is.
    if (is_thin(locus.condition) ? are_equal(*special, value_on_locus(generic, locus))
                                 : shows_imaginaries(*special))
      return std::nullopt;
    return locus.in_parameters(*special);
  }

  /// The same point is reached from each locus that passes through it.
  std::optional<Expr> remembered_value(const std::vector<Expr>& inputs) {
    for (const auto& [earlier, value] : known_)
      if (earlier == inputs)
        return value;
    if (known_.size() >= most_cases || exhausted_)
      return std::nullopt;
    const std::size_t place = known_.size();
    known_.emplace_back(inputs, std::nullopt);
    std::optional<Expr> value;
    try {
      value = value_of(inputs);
    } catch (const MathError&) {
      value = no_value();
    }
    return known_[place].second = value;
  }

  const ClosedFormProblem& problem_;
  std::vector<std::pair<std::vector<Expr>, std::optional<Expr>>> known_;
  bool exhausted_ = false;
};

} // namespace

std::optional<Expr> with_exceptions(const ClosedFormProblem& problem) {
  return CaseBuilder(problem).value_of(problem.inputs);
}

} // namespace flx
