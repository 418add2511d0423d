#include "algebra/cases/assumptions.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

void add_new(std::vector<Expr>& conditions, const Expr& condition) {
  if (has_free_symbols(condition) &&
      std::find(conditions.begin(), conditions.end(), condition) == conditions.end())
    conditions.push_back(condition);
}

Expr vanishes(const Expr& quantity) {
  return is_nonzero(quantity) ? truth(false) : hold(fn::equal, {quantity, 0});
}

class SingularityFinder {
public:
  void visit(const Expr& node) {
    if (!node.has_symbols() || seen_.find(node) != nullptr)
      return;
    seen_.set(node, node);
    if (node.is(fn::choose))
      return visit_sides(node);
    if (node.is_call() && (node.function().binding != Binding::None || node.function().is_condition))
      return;
    for (const Expr& operand : node.operands())
      visit(operand);
    if (node.is_power() && !is_positive(node.exponent()))
      add_new(found, all_of({vanishes(node.base()),
                             is_real(node.exponent()) ? fn::less_equal(node.exponent(), 0) : truth(true)}));
    if (node.is_call() && node.function().domain != nullptr)
      add_edges(node.function().domain(application(node)));
  }

  std::vector<Expr> found;

private:
  void visit_sides(const Expr& choice) {
    for (const std::size_t side : {1, 2})
      for (const Expr& inner : singularities(choice.operand(side)))
        add_new(found, all_of({side == 1 ? choice.operand(0) : logical_not(choice.operand(0)), inner}));
  }

  void add_edges(const Expr& domain) {
    if (domain.is(fn::less) || domain.is(fn::not_equal))
      return add_new(found, vanishes(domain.operand(1) - domain.operand(0)));
    // The poles of gamma, for one, are the whole numbers that are not positive.
    if (any_node(domain, [](const Expr& part) { return part.is(fn::negation); }))
      return add_new(found, logical_not(domain));
    if (domain.is(fn::all) || domain.is(fn::any))
      for (const Expr& part : domain.operands())
        add_edges(part);
  }

  ExprMap seen_;
};

} // namespace

Assumptions::Assumptions() : enclosing_(innermost) { innermost = this; }
Assumptions::~Assumptions() { innermost = enclosing_; }

void assume_not(const Expr& exception) {
  if (Assumptions::innermost != nullptr)
    add_new(Assumptions::innermost->exceptions_, exception);
}

void assume_nonzero(const Expr& quantity) {
  if (Assumptions::are_collected() && quantity.has_symbols())
    assume_not(vanishes(quantity));
}

void assume_regular(const Expr& formula) {
  if (Assumptions::are_collected())
    for (const Expr& exception : singularities(formula))
      assume_not(exception);
}

void assume_not_identically_zero(const Expr& formula, const Expr& x) {
  ExprMap coefficients;
  const Expr expanded = multiply_out(formula);
  for (const Expr& term : expanded.terms()) {
    const auto [coefficient, shape] = split_factors(term, x);
    const Expr* known = coefficients.find(shape);
    coefficients.set(shape, known != nullptr ? *known + coefficient : coefficient);
  }
  std::vector<Expr> all_vanish;
  for (const auto& [shape, coefficient] : coefficients.entries())
    all_vanish.push_back(vanishes(coefficient));
  assume_not(all_of(all_vanish));
}

bool is_assumed_away(Operands parameters, Operands values) {
  if (!Assumptions::are_collected())
    return false;
  const std::vector<Expr> exceptions = Assumptions::innermost->exceptions_;
  return std::any_of(exceptions.begin(), exceptions.end(), [&](const Expr& exception) {
    try {
      return substitute(exception, parameters, values).is(Constant::True);
    } catch (const MathError&) {
      return true;
    }
  });
}

std::vector<Expr> singularities(const Expr& formula) {
  SingularityFinder finder;
  finder.visit(formula);
  return finder.found;
}

} // namespace flx
