#include "algebra/cases/assumptions.hpp"

#include "runtime/expr/enclose.hpp"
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

Expr condition_of_side(const Expr& choice, std::size_t side) {
  return side == 1 ? choice.operand(0) : logical_not(choice.operand(0));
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
        add_new(found, all_of({condition_of_side(choice, side), inner}));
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

/// The quantities that must not be negative for the formula to be computed in real numbers.
std::vector<Expr> radicands(const Expr& formula) {
  std::vector<Expr> found;
  for_each_node(formula, [&](const Expr& node) {
    if (node.is_power() && !is_integer_valued(node.exponent()))
      add_new(found, node.base());
    if (!node.is_call() || node.function().domain == nullptr || !node.has_symbols())
      return;
    const Expr domain = node.function().domain(application(node));
    for (const Expr& part : domain.is(fn::all) ? domain.operands() : Operands(&domain, &domain + 1))
      if (part.is(fn::less) || part.is(fn::less_equal))
        add_new(found, part.operand(1) - part.operand(0));
  });
  return found;
}

/// Tries a small and a large value of each sign for each parameter, within its range.
bool is_negative_somewhere(const Expr& quantity) {
  constexpr std::size_t most_points = 256;
  const Precision precision(64);
  const std::vector<Expr> symbols = free_symbols(quantity);
  std::vector<Box> values(symbols.size(), Box(0));
  for (std::size_t point = 0; point < most_points && (symbols.size() > 4 || point >> 2 * symbols.size() == 0);
       ++point) {
    for (std::size_t position = 0; position < symbols.size(); ++position) {
      const std::size_t choice = point >> 2 * (position % 4);
      const Range& range = symbols[position].symbol().range;
      const Rational size =
          choice % 2 == 0 ? Rational(1, 37) : Rational(23) + static_cast<std::int64_t>(position);
      Rational value = choice % 4 < 2 ? size : -size;
      if (range.lower && range.upper)
        value = range.lower->value + (range.upper->value - range.lower->value) * size / (size + 1);
      else if (range.lower || range.upper)
        value = range.lower ? range.lower->value + size : range.upper->value - size;
      values[position] = Interval(range.integer ? value.ceil() : value);
    }
    if (const Box found = enclose(quantity, symbols, values); found.is_finite() && found.re.is_negative())
      return true;
  }
  return false;
}

std::vector<Expr> unreal_regions(const Expr& value, const Expr& variable, const std::vector<Expr>& given) {
  std::vector<Expr> regions;
  if (value.is(fn::choose)) {
    for (const std::size_t side : {1, 2})
      for (const Expr& inner : unreal_regions(value.operand(side), variable, given))
        regions.push_back(all_of({condition_of_side(value, side), inner}));
    return regions;
  }
  // One that is never seen to be negative would only put an open case in the way of further algebra.
  for (const Expr& radicand : radicands(value))
    if (!depends_on(radicand, variable) && !is_nonnegative(radicand) && is_real(radicand) &&
        std::find(given.begin(), given.end(), radicand) == given.end() && is_negative_somewhere(radicand))
      regions.push_back(fn::less(radicand, 0));
  return regions;
}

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

void assume_real_parts(const Expr& value, const Expr& variable, Operands inputs) {
  if (!Assumptions::are_collected() || !has_free_symbols(value) || shows_imaginaries(value))
    return;
  std::vector<Expr> given;
  for (const Expr& input : inputs)
    for (const Expr& radicand : radicands(input))
      given.push_back(radicand);
  for (const Expr& region : unreal_regions(value, variable, given))
    assume_not(region);
}

bool shows_imaginaries(const Expr& formula) {
  return any_node(formula, [](const Expr& node) {
    return node.is(Constant::ImaginaryUnit) || (node.is_symbol() && node.symbol().range.complex) ||
           (node.is_power() && is_negative(node.base()) && !is_integer_valued(node.exponent()));
  });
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
