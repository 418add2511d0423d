#include "algebra/cases/exceptions.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/cases/locus.hpp"
#include "algebra/cases/real_parts.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"
#include "runtime/value/omissions.hpp"

#include <algorithm>

namespace flx {
namespace {

constexpr std::size_t most_cases = 60;
constexpr std::uint64_t steps_for_cases = 20'000'000;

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
    const std::vector<Exception> open = open_exceptions(exceptions, inputs, *generic);
    const auto all_cases = [&] {
      std::vector<std::pair<Expr, Expr>> found;
      for (const Exception& exception : open)
        if (const auto special = value_at(exception, inputs, *generic))
          found.emplace_back(exception.locus.condition, *special);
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
  struct Exception {
    Locus locus;
    bool is_gap; ///< The generic value has none there.
  };

  /// Those that need a case here, the solved ones first.
  std::vector<Exception> open_exceptions(const std::vector<Expr>& recorded, Operands inputs,
                                         const Expr& generic) const {
    std::vector<Expr> parameters;
    for (const Expr& input : inputs)
      for (const Expr& symbol : free_symbols(input))
        if (!contains(problem_.variables, symbol))
          parameters.push_back(symbol);
    const auto is_on_parameters = [&](const Expr& condition) {
      const std::vector<Expr> symbols = free_symbols(condition);
      return std::all_of(symbols.begin(), symbols.end(),
                         [&](const Expr& s) { return contains(parameters, s); });
    };
    const std::vector<Expr> gaps = recorded.empty() ? recorded : singularities(generic);
    std::vector<Locus> loci;
    for (const Expr& exception : recorded)
      if (is_on_parameters(exception) &&
          !((contains(gaps, exception) || !is_thin(exception)) && is_passed_on(exception)))
        for (const Locus& locus : loci_of(exception))
          loci.push_back(locus);
    // Substitution alone would miss a gap where a factor is seen to be 0 and the divisor is not.
    std::vector<Expr> known_gaps;
    for (const Expr& gap : gaps)
      for (const Locus& locus : !loci.empty() && is_on_parameters(gap) ? loci_of(gap) : std::vector<Locus>())
        known_gaps.push_back(locus.condition);
    std::vector<Exception> open;
    std::vector<Expr> seen;
    for (const Locus& locus : loci) {
      if (contains(seen, locus.condition))
        continue;
      seen.push_back(locus.condition);
      const bool is_gap =
          contains(known_gaps, locus.condition) || value_on_locus(generic, locus).is(fn::undefined);
      if (!(is_gap || is_meaningless(locus, inputs)) || !is_passed_on(locus.condition))
        open.push_back({locus, is_gap});
    }
    std::stable_partition(open.begin(), open.end(), [](const Exception& one) {
      return !one.locus.assignments.empty() && !one.locus.assignments.front().index;
    });
    return open;
  }

  /// Whether the problem cannot even be stated there, as `defInt(x/h, x, 0, h)` cannot at `h = 0`.
  static bool is_meaningless(const Locus& locus, Operands inputs) {
    return std::any_of(inputs.begin(), inputs.end(),
                       [&](const Expr& input) { return value_on_locus(input, locus).is(fn::undefined); });
  }

  /// Nothing if the generic value serves there too.
  std::optional<Expr> value_at(const Exception& exception, Operands inputs, const Expr& generic) {
    const Locus& locus = exception.locus;
    std::vector<Expr> narrowed;
    for (const Expr& input : inputs)
      narrowed.push_back(value_on_locus(input, locus));
    if (std::equal(narrowed.begin(), narrowed.end(), inputs.begin()))
      return problem_.unevaluated(inputs);
    std::optional<Expr> special = contains(narrowed, no_value()) ? no_value() : remembered_value(narrowed);
    if (!special)
      special = problem_.unevaluated(narrowed);
    // A region is an exception because the formula is not real there, however right it is.
    if (is_thin(locus.condition)
            ? are_equal(*special, exception.is_gap ? no_value() : value_on_locus(generic, locus))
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
