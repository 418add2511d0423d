// The limit laws. Each part is taken over all the points near the goal at which it has a value, which include
// those at which the whole has one.

#include "algebra/limit/joint/methods.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/limit/approach.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/series/taylor.hpp"
#include "algebra/simplify/signs.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/formulas.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::asymptotic {
namespace {

using solving::if_defined;
using solving::value_at;

/// `outer`, with `inner` for its `variable`.
struct Composition {
  Expr outer;
  Expr variable;
  Expr inner;
};

std::optional<Expr> limit_in_one(const Expr& formula, const Coordinate& coordinate) {
  std::optional<Expr> value;
  try {
    value = limit(formula, coordinate.variable, coordinate.point, coordinate.side);
  } catch (const MathError&) {
    return std::nullopt;
  }
  if (!value || any_node(*value, [](const Expr& node) { return node.is(fn::choose); }))
    return std::nullopt;
  const auto there = coordinate.may_arrive ? value_at(formula, coordinate.variable, coordinate.point) : value;
  return !there || same_limit(*there, *value) ? value : std::nullopt;
}

bool is_bounded(const Expr& factor) {
  const Expr& base = factor.base();
  if (!factor.exponent().is_number() || !is_positive(factor.exponent()) || !base.is_call())
    return false;
  if (base.is(fn::abs))
    return is_bounded(base.operand(0));
  return is_real(base.operand(0)) && (base.is(fn::sin) || base.is(fn::cos) || base.is(fn::tanh) ||
                                      base.is(fn::arctan) || base.is(fn::arctan2) || base.is(fn::sign));
}

class Prover {
public:
  explicit Prover(const Coordinates& coordinates) : coordinates_(coordinates) {}

  std::optional<Expr> of(const Expr& formula) {
    const Expr unknown = hold(fn::undefined, {});
    if (const Expr* known = known_.find(formula))
      return *known == unknown ? std::nullopt : std::optional(*known);
    spend();
    known_.set(formula, unknown);
    const auto value = by_any_rule(formula);
    known_.set(formula, value.value_or(unknown));
    // The whole may hide a divisor of a part, as 0 times `1/a` does.
    assume_regular(value.value_or(0));
    return value;
  }

private:
  Coordinates moving_in(const Expr& formula) const {
    Coordinates moving = coordinates_;
    std::erase_if(moving, [&](const Coordinate& one) { return !depends_on(formula, one.variable); });
    return moving;
  }

  std::optional<Expr> by_any_rule(const Expr& formula) {
    const Coordinates moving = moving_in(formula);
    if (moving.size() <= 1)
      return moving.empty() ? formula : limit_in_one(formula, moving.front());
    if (auto value = by_operands(formula))
      return value;
    for (const Composition& composition : compositions_of(formula))
      if (auto value = of_composition(composition))
        return value;
    if (auto value = uniform_limit(formula, moving); value && holds_where_all_arrive(formula, *value))
      return value;
    constexpr int most_rewritings = 12;
    if (++rewritings_ <= most_rewritings)
      for (const Expr& other : equivalents_of(formula))
        if (auto value = of(other))
          return value;
    return std::nullopt;
  }

  /// A part may be at its own goal while a variable that it lacks is still on the way.
  bool holds_where_all_arrive(const Expr& formula, const Expr& value) const {
    std::vector<Expr> variables;
    std::vector<Expr> points;
    for (const Coordinate& coordinate : moving_in(formula)) {
      if (!coordinate.may_arrive)
        return true;
      variables.push_back(coordinate.variable);
      points.push_back(coordinate.point);
    }
    const auto there = variables.size() == coordinates_.size()
                           ? std::nullopt
                           : if_defined([&] { return substitute(formula, variables, points); });
    return !there || same_limit(*there, value);
  }

  std::optional<Expr> by_operands(const Expr& formula) {
    if (formula.is_sum() || formula.is_product())
      return of_sum_or_product(formula);
    if (formula.is_power() && !moving_in(formula.base()).empty() && !moving_in(formula.exponent()).empty()) {
      const auto base = is_real(formula.base()) ? of(formula.base()) : std::nullopt;
      if (!base || !(is_positive(*base) || is_positive(formula.base())))
        return std::nullopt;
      const Expr s = fresh_symbol("s", {.complex = !is_real(formula.exponent())});
      return of_composition({exp(s), s, formula.exponent() * fn::ln(formula.base())});
    }
    if (formula.is(fn::choose))
      return of_choice(formula);
    if (formula.is(fn::arctan2)) {
      const auto y = of(formula.operand(0));
      const auto x = of(formula.operand(1));
      const bool is_off_cut =
          x && y && !x->is_infinite() && !y->is_infinite() && (is_positive(*x) || is_nonzero(*y));
      return is_off_cut ? std::optional(fn::arctan2(*y, *x)) : std::nullopt;
    }
    if (formula.is_call() && formula.operands().size() > 1 && formula.function().definition != nullptr)
      return of(formula.function().definition(application(formula)));
    if (formula.is_power() && is_positive(formula.exponent()) && of(formula.base()) == 0 &&
        moving_in(formula.exponent()).empty())
      return 0;
    return std::nullopt;
  }

  std::optional<Expr> of_choice(const Expr& choice) {
    const Expr& condition = choice.operand(0);
    if (is_relation(condition))
      if (const auto gap = of(condition.operand(1) - condition.operand(0)); gap && is_nonzero(*gap))
        if (const auto holds = if_defined([&] { return condition.function()(0, *gap); });
            holds && !holds->is_call())
          return of_side(choice.operand(holds->is(Constant::True) ? 1 : 2));
    if (choice.operand(1).is(fn::undefined) || choice.operand(2).is(fn::undefined))
      return of(choice.operand(choice.operand(1).is(fn::undefined) ? 2 : 1));
    const auto then = of(choice.operand(1));
    const auto otherwise = of(choice.operand(2));
    return then && otherwise && same_limit(*then, *otherwise) ? then : std::nullopt;
  }

  std::optional<Expr> of_side(const Expr& side) { return side.is(fn::undefined) ? std::nullopt : of(side); }

  /// Operands in the same variables are taken together, as `x*ln(x)` must be.
  std::optional<Expr> of_sum_or_product(const Expr& formula) {
    const auto join = formula.is_sum() ? sum : product;
    std::vector<std::vector<Expr>> groups(coordinates_.size());
    bool has_bounded = false;
    for (const Expr& operand : formula.operands()) {
      const auto has_it = [&](const Coordinate& one) { return depends_on(operand, one.variable); };
      if (formula.is_product() && is_bounded(operand) && !of(operand))
        has_bounded = true;
      else if (moving_in(operand).size() == 1)
        groups[std::find_if(coordinates_.begin(), coordinates_.end(), has_it) - coordinates_.begin()]
            .push_back(operand);
      else
        groups.push_back({operand});
    }
    if (has_bounded) {
      std::vector<Expr> rest;
      rest.reserve(groups.size());
      for (const std::vector<Expr>& group : groups)
        rest.push_back(product(group));
      return of(product(rest)) == 0 ? std::optional<Expr>(0) : std::nullopt;
    }
    std::vector<Expr> values;
    for (const std::vector<Expr>& group : groups) {
      const auto value = of(join(group));
      if (!value)
        return std::nullopt;
      values.push_back(*value);
    }
    // A parameter beside an infinite factor may be 0.
    const bool is_infinite =
        std::any_of(values.begin(), values.end(), [](const Expr& v) { return v.is_infinite(); });
    if (is_infinite && formula.is_product() && !std::all_of(values.begin(), values.end(), is_nonzero))
      return std::nullopt;
    return if_defined([&] { return join(values); });
  }

  /// The ways to read a formula as a function of one of its operands, outer ones first.
  std::vector<Composition> compositions_of(const Expr& formula) const {
    constexpr std::size_t most = 8;
    std::vector<Expr> inners;
    for_each_node(formula, [&](const Expr& node) {
      for (const Expr& operand : node.operands())
        if ((node.is_call() || node.is_power()) && !is_condition(operand) && !moving_in(operand).empty() &&
            !contains(inners, operand))
          inners.push_back(operand);
    });
    std::vector<Composition> found;
    for (auto inner = inners.rbegin(); inner != inners.rend() && found.size() < most; ++inner) {
      const Expr s = fresh_symbol("s", {.complex = !is_real(*inner)});
      std::optional<Expr> outer = value_at(formula, *inner, s);
      for (const Coordinate& coordinate : moving_in(*inner))
        if (outer && !moving_in(*outer).empty())
          if (const auto line = as_linear(*inner, coordinate.variable); line && !line->slope.is_zero())
            outer = if_defined([&] {
              return expand(substitute(formula, coordinate.variable, (s - line->offset) / line->slope));
            });
      if (outer && moving_in(*outer).empty() && is_same_formula(formula, {*outer, s, *inner}))
        found.push_back({*outer, s, *inner});
    }
    return found;
  }

  /// Solving for a variable divides by something, and where that is 0 only a continuous formula is known.
  static bool is_same_formula(const Expr& formula, const Composition& composition) {
    const auto back = value_at(composition.outer, composition.variable, composition.inner);
    return back && (back == formula || expand(*back) == expand(formula));
  }

  std::optional<Expr> of_composition(const Composition& composition) {
    const auto& [outer, s, inner] = composition;
    const auto point = of(inner);
    if (!point)
      return std::nullopt;
    if (!is_real(inner))
      return value_if_continuous(outer, s, *point);
    if (point->is_infinite())
      return limit_in_one(outer, {{s, *point}, false});
    const unsigned signs = provable_signs(inner - *point);
    const Side side = (signs & may_be::negative) == 0   ? Side::Right
                      : (signs & may_be::positive) == 0 ? Side::Left
                                                        : Side::Both;
    return limit_in_one(outer, {{s, *point, side}, (signs & may_be::zero) != 0});
  }

  /// For `g(h)` with `h` going to a simple or multiple zero of `g`, the first term of Taylor's series.
  Expr leading_term(const Expr& formula) {
    constexpr std::int64_t degree = 4;
    if (any_node(formula, solving::is_piecewise) ||
        !any_node(formula, [](const Expr& node) { return node.is_call() || !node.exponent().is_integer(); }))
      return formula;
    const std::vector<Composition> compositions = compositions_of(formula);
    for (auto one = compositions.rbegin(); one != compositions.rend(); ++one) {
      const auto point = is_real(one->inner) ? of(one->inner) : std::nullopt;
      if (!point || point->is_infinite() || value_at(one->outer, one->variable, *point) != 0)
        continue;
      try {
        const auto terms = taylor_coefficients(one->outer, one->variable, *point, degree);
        const auto first =
            terms ? std::find_if(terms->begin(), terms->end(), [](const Expr& c) { return !c.is_zero(); }) -
                        terms->begin()
                  : degree + 1;
        if (first <= degree && is_nonzero((*terms)[first]))
          return (*terms)[first] * pow(one->inner - *point, first);
      } catch (const MathError&) {
        continue;
      }
    }
    return formula;
  }

  /// Formulas with the same limit: with factors replaced by their leading terms, in lowest terms, and with a
  /// root moved across the fraction bar.
  std::vector<Expr> equivalents_of(const Expr& formula) {
    std::vector<Expr> forms;
    const auto offer = [&](FunctionRef<Expr()> form) {
      if (const auto made = if_defined(form))
        forms.push_back(*made);
    };
    offer([&] {
      std::vector<Expr> factors;
      for (const Expr& part : formula.factors())
        factors.push_back(part.exponent().is_integer() ? pow(leading_term(part.base()), part.exponent())
                                                       : part);
      return product(factors);
    });
    offer([&] { return factor(formula); });
    for_each_node(formula, [&](const Expr& node) {
      if (!node.is_power() || node.exponent() != rational(1, 2) || moving_in(node).empty())
        return;
      // A conjugate that is left as a divisor must not be 0 where the formula has a value.
      const Expr divisor = denominator(formula);
      for (const Expr& other :
           {if_defined([&] { return to_fraction(formula).rationalized(node).factored(); }).value_or(formula),
            if_defined([&] {
              return 1 / to_fraction(1 / formula).rationalized(node).factored();
            }).value_or(formula)})
        if (other != formula && denominator(other) != divisor &&
            is_nonzero(of(denominator(other)).value_or(0)))
          forms.push_back(other);
    });
    return forms;
  }

  const Coordinates& coordinates_;
  ExprMap known_;
  int rewritings_ = 0;
};

} // namespace

std::optional<Expr> limit_by_parts(const Expr& formula, const Coordinates& coordinates) {
  return Prover(coordinates).of(formula);
}

} // namespace flx::asymptotic
