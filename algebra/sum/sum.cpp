#include "algebra/sum/sum.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/cases/exceptions.hpp"
#include "algebra/cases/locus.hpp"
#include "algebra/cases/open_case.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/sum/any_form.hpp"
#include "algebra/sum/validity.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx {
namespace {

using namespace solving;
using namespace summing;

constexpr std::uint64_t summing_steps = 20'000'000;

/// Lists the whole numbers at which an exception holds, so that each gets its value.
bool add_points(const Expr& exception, std::vector<std::pair<Rational, Expr>>& points) {
  const std::vector<Expr> symbols = free_symbols(exception);
  const auto found = symbols.size() == 1 ? whole_solutions(exception, symbols[0]) : std::nullopt;
  for (const Rational& point : found.value_or(std::vector<Rational>()))
    points.emplace_back(point, symbols[0]);
  return found.has_value();
}

/// Whether an exception is covered by the gaps of a formula.
bool is_among(const std::vector<Expr>& gaps, const Expr& exception) {
  if (contains(gaps, exception))
    return true;
  std::vector<Expr> covered;
  for (const Expr& gap : gaps)
    for (const Locus& locus : loci_of(gap))
      covered.push_back(locus.condition);
  const std::vector<Locus> loci = loci_of(exception);
  return std::all_of(loci.begin(), loci.end(),
                     [&](const Locus& one) { return contains(covered, one.condition); });
}

/// `cosh(sqrt(x))` is right for negative `x` too, but native code needs `cos(sqrt(-x))` there.
void assume_real_roots(const Expr& value, const Expr& term) {
  for_each_node(value, [&](const Expr& node) {
    if (!node.is_power() || !node.exponent().is_number() || node.exponent().is_integer())
      return;
    const Expr& base = node.base();
    const auto is_own = [&](const Expr& part) {
      return part.is_power() && !part.exponent().is_integer() && part.exponent().is_number() &&
             part.base() == base;
    };
    if (base.without_coefficient().is_symbol() && is_real(base) && !is_nonpositive(base) &&
        !any_node(term, is_own))
      assume_not(fn::less(base, 0));
  });
}

/// Exceptions that are a few whole numbers are listed. Those that are many get `unevaluated` as their case.
std::optional<Expr> generic_form(const Function& function, const Expr& term, const Indices& indices,
                                 const WholeBounds& bounds, const Expr& unevaluated) {
  std::optional<Expr> value;
  std::vector<Expr> exceptions;
  {
    const Assumptions assumptions;
    value = any_form(function, term, indices, bounds);
    exceptions = assumptions.exceptions();
  }
  if (!value)
    return std::nullopt;
  assume_real_roots(*value, term);
  const std::vector<Expr> gaps = gaps_of(*value);
  exceptions.insert(exceptions.end(), gaps.begin(), gaps.end());
  std::vector<std::pair<Rational, Expr>> points;
  std::vector<Expr> regions;
  for (const Expr& exception : exceptions) {
    if (exception.is(Constant::False) || add_points(exception, points) ||
        (bounds.occur_in(exception) && is_among(gaps, exception) && bounds.may_omit(exception)))
      continue;
    if (is_thin(exception))
      assume_not(exception);
    else
      regions.push_back(exception);
  }
  std::stable_sort(points.begin(), points.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  for (const auto& [point, n] : points)
    assume_not(fn::equal(n, point));
  const Expr open = any_of(regions);
  if (!open.is_call())
    return open.is(Constant::True) ? std::nullopt : value;
  return fn::choose(open, unevaluated, *value);
}

} // namespace

std::optional<Expr> closed_form(const Expr& call) {
  const TermScope scope;
  const Operands x = call.operands();
  const WholeBounds bounds(x[2], x[3]);
  const Expr k = fresh_symbol(x[1].symbol().name, {.integer = true});
  const auto term = if_defined([&] { return bounds.to_whole(substitute(x[0], x[1], k)); });
  if (!term)
    return std::nullopt;
  const OpenCase open(call);
  const auto method = [&](Operands in) {
    return within_budget(summing_steps, [&] {
      return generic_form(call.function(), in[0], {k, in[1], in[2]}, bounds, open.stand_in());
    });
  };
  const auto value =
      with_exceptions({{*term, bounds.to_whole(x[2]), bounds.to_whole(x[3])}, {k}, method, [&](Operands) {
                         return open.stand_in();
                       }});
  if (!value)
    return std::nullopt;
  return value->is_number() ? with_decimals_of(call, *value) : open.filled_in(bounds.to_given(*value));
}

} // namespace flx
