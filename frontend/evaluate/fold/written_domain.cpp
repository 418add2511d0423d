#include "frontend/evaluate/fold/written_domain.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/definitions.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"

namespace flx::frontend {
namespace {

/// Gathers the conditions without which the formula has no value anyway.
void note_evident(const Expr& formula, ExprMap& evident, ExprMap& seen) {
  if (!formula.has_symbols() || seen.find(formula) != nullptr || formula.is(fn::choose) ||
      (formula.is_call() && formula.function().binding != Binding::None))
    return;
  seen.set(formula, formula);
  if (formula.is_power() && is_negative(formula.exponent()))
    evident.set(fn::not_equal(formula.base(), 0), formula);
  if (formula.is_call() && formula.function().domain != nullptr) {
    const Expr domain = formula.function().domain(application(formula));
    for (const Expr& part : conjuncts_of(domain))
      evident.set(part, formula);
  }
  for (const Expr& operand : formula.operands())
    note_evident(operand, evident, seen);
}

Expr restricted(const Expr& formula, const Expr& domain) {
  // A condition cannot carry a gap, nor can a formula that only sets out how it is shown.
  if (is_condition(formula) || (formula.is_call() && formula.function().is_display))
    return formula;
  ExprMap evident;
  ExprMap seen;
  note_evident(formula, evident, seen);
  std::vector<Expr> hidden;
  for (const Expr& part : conjuncts_of(domain))
    if (evident.find(part) == nullptr)
      hidden.push_back(part);
  return hidden.empty() ? formula : fn::choose(domain, formula, hold(fn::undefined, {}));
}

} // namespace

Value within_domain_as_written(Deferred compute) {
  Value value;
  Expr domain;
  {
    const DomainRecord record;
    value = compute();
    domain = record.condition();
  }
  if (!domain.is_call() || value.is_error())
    return value;
  if (value.has_formula() || value.is_matrix())
    return map_formulas(value, [&](const Expr& formula) { return restricted(formula, domain); });
  // A set leaves conditions to an open record that it would otherwise keep or warn of.
  forget_calls();
  return compute();
}

} // namespace flx::frontend
