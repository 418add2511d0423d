#include "algebra/series/expander.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/series/tame.hpp"
#include "algebra/simplify/normal_form.hpp"
#include "algebra/simplify/zero.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/number/combinatorics.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::series {
namespace {

bool is_any(const Expr& call, List<const Function*> functions) {
  return std::find(functions.begin(), functions.end(), &call.function()) != functions.end();
}

} // namespace

bool Expander::varies(const Expr& node) {
  if ((node.node()->symbol_mask & scale_.variable.node()->symbol_mask) == 0)
    return false;
  if (const Expr* known = varying_.find(node))
    return known->is(Constant::True);
  const Operands operands = node.operands();
  const bool result = std::find(scale_.fastest.begin(), scale_.fastest.end(), node) != scale_.fastest.end() ||
                      std::any_of(operands.begin(), operands.end(), [&](const Expr& e) { return varies(e); });
  varying_.set(node, truth(result));
  return result;
}

Series Expander::expand(const Expr& formula) {
  if (const Expr* place = places_.find(formula))
    return known_[*place->to_int()];
  spend();
  const Series series = varies(formula) ? of_node(formula) : Series::monomial(coefficient_of(formula));
  places_.set(formula, static_cast<std::int64_t>(known_.size()));
  return known_.emplace_back(series);
}

Series Expander::of_node(const Expr& node) {
  if (node.is_symbol())
    return Series::monomial(1, -1);
  if (node.is_sum())
    return of_sum(node);
  if (node.is_power())
    return of_power(node);
  if (node.is_call())
    return of_call(node);
  Series result = Series::monomial(1);
  for (const Expr& factor : node.operands())
    result = arithmetic_.multiply(result, expand(factor));
  return result;
}

Series Expander::of_sum(const Expr& node) {
  constexpr std::size_t terms_that_raise_doubt = 8;
  Series result;
  for (const Expr& term : node.operands())
    result = arithmetic_.add(result, expand(term));
  // No number of terms shows that a sum is 0. If it tends to 0, it is enough that its derivative is.
  const auto is_zero = [&](const Term& term) { return oracle_.is_zero(term.coefficient); };
  if (!result.order || arithmetic_.terms() < terms_that_raise_doubt ||
      !std::all_of(result.terms.begin(), result.terms.end(), is_zero))
    return result;
  const bool is_identity = proves_zero(node) || (arithmetic_.compare(*result.order, 0) > 0 &&
                                                 proves_zero(diff(node, scale_.variable)));
  return is_identity ? Series{} : result;
}

void Expander::check_branch(const Expr& argument) {
  if (!oracle_.is_real(argument) && !oracle_.avoids_branch_cut(argument))
    throw Undecided{};
}

Series Expander::of_power(const Expr& node) {
  if (node.is_exp())
    return exponential(expand(node.exponent()));
  if (depends_on(node.exponent(), scale_.variable))
    throw Undecided{};
  if (!node.exponent().is_integer())
    check_branch(node.base());
  return arithmetic_.power(expand(node.base()), node.exponent());
}

Series Expander::exponential(const Series& exponent) {
  const auto parts = arithmetic_.split(exponent);
  if (!parts) {
    // It is flatter than every power of w, or steeper.
    if (oracle_.sign(arithmetic_.with_true_leading_term(exponent).terms.front().coefficient.formula()) > 0)
      throw Undecided{};
    return {{}, static_cast<std::int64_t>(arithmetic_.terms())};
  }
  const Expr constant = parts->constant.formula();
  const Expr power = depends_on(constant, scale_.variable) ? oracle_.limit(constant / scale_.logarithm) : 0;
  if (power.is_infinite())
    throw Undecided{};
  const Expr rest = (parts->constant - coefficient_of(power * scale_.logarithm)).formula();
  const Series series = arithmetic_.compose(parts->small, [](std::int64_t k) { return 1 / factorial(k); });
  return scaled(series, coefficient_of(exp(flx::expand(rest))), flx::expand(power));
}

Series Expander::logarithm(const Series& argument) {
  const auto [leading, small] = arithmetic_.factor(argument);
  const Fraction constant = coefficient_of(split_logarithm(leading.coefficient.formula(), Magnitudes::Avoid) +
                                           leading.exponent * scale_.logarithm);
  return arithmetic_.compose(
      small, [&](std::int64_t k) { return k == 0 ? constant : Fraction(Rational(k % 2 == 0 ? -1 : 1, k)); });
}

Series Expander::wave(const Function& function, const Split& angle) {
  const bool circular = &function == &fn::sin || &function == &fn::cos;
  const Expr at = flx::expand(angle.constant.formula());
  const Fraction value = coefficient_of(function(at));
  const Expr z = fresh_symbol("z");
  const Fraction slope = coefficient_of(substitute(diff(function(z), z), z, at));
  return arithmetic_.compose(angle.small, [&](std::int64_t k) {
    return (k % 2 == 0 ? value : slope) * ((circular && k % 4 >= 2 ? -1 : 1) / factorial(k));
  });
}

/// From `y' = 1 + y^2`, or `1 - y^2` for `tanh`.
Series Expander::tangent(const Expr& call, const Split& angle) {
  std::vector<Fraction> known{coefficient_of(call.function()(flx::expand(angle.constant.formula())))};
  return arithmetic_.compose(angle.small, [&](std::int64_t k) {
    if (k == 0)
      return known.front();
    Fraction square;
    for (std::int64_t index = 0; index < k; ++index)
      square += known[index] * known[k - 1 - index];
    return known.emplace_back(((call.is(fn::tan) ? square : -square) + (k == 1 ? 1 : 0)) / k);
  });
}

Series Expander::asymptotic(const Expr& call, const Series& argument) {
  if (!tame::asymptotic_coefficient(call, 0))
    throw Undecided{};
  Series tail = arithmetic_.compose(arithmetic_.power(argument, -1),
                                    [&](std::int64_t k) { return *tame::asymptotic_coefficient(call, k); });
  if (call.is(fn::digamma))
    return arithmetic_.add(tail, logarithm(argument));
  if (!call.is(tame::log_gamma))
    return tail;
  const Expr& u = call.operand(0);
  return arithmetic_.add(tail, expand((u - rational(1, 2)) * fn::ln(u) - u + (fn::ln(2) + fn::ln(pi())) / 2));
}

Series Expander::by_derivatives(const Expr& call, const Split& argument) {
  const Expr at = argument.constant.formula();
  const Expr z = fresh_symbol("z", {.complex = !oracle_.is_real(at)});
  std::vector<Expr> operands(call.operands().begin(), call.operands().end());
  operands.back() = z;
  Expr derivative = hold(call.function(), operands);
  return arithmetic_.compose(argument.small, [&](std::int64_t k) {
    if (k > 0)
      derivative = flx::expand(diff(derivative, z) / k);
    return coefficient_of(substitute(derivative, z, at));
  });
}

/// The integral from the bound's constant to the bound, of an integrand with a Taylor series there.
Series Expander::integral_from(const Expr& integrand, const Expr& x, const Split& bound) {
  if (bound.small.is_zero())
    return {};
  const Expr large = fresh_symbol("z", Range::positive());
  const Scale local{large, {large}, fresh_symbol("logarithm")};
  const Expr start = bound.constant.formula();
  const Expr in_exponentials = transform(integrand, [&](const Expr& node) {
    const bool is_general_power =
        node.is_power() && depends_on(node.exponent(), x) && is_positive(substitute(node.base(), x, start));
    return is_general_power ? exp(node.exponent() * fn::ln(node.base())) : node;
  });
  const Expr moved = substitute(in_exponentials, x, start + 1 / large);
  const Series slope = Expander(oracle_, local, arithmetic_.terms() + 2).expand(moved);
  std::vector<Fraction> coefficients(arithmetic_.terms(), Fraction());
  for (const auto& [exponent, coefficient] : slope.terms) {
    const auto degree = exponent.to_int();
    if (!degree || *degree < 0 || depends_on(coefficient.formula(), local.logarithm))
      throw Undecided{};
    if (static_cast<std::size_t>(*degree + 1) < coefficients.size())
      coefficients[*degree + 1] = coefficient / (*degree + 1);
  }
  auto count = static_cast<std::int64_t>(coefficients.size());
  if (slope.order && arithmetic_.compare(*slope.order + 1, count) < 0)
    count = slope.order->to_int().value_or(-1) + 1;
  if (count < 1)
    throw NeedMoreTerms{};
  return Arithmetic(oracle_, count).compose(bound.small, [&](std::int64_t k) { return coefficients[k]; });
}

Series Expander::definite_integral(const Expr& call) {
  const Expr& integrand = call.operand(0);
  // Only then are the integrand's expansions the same on both sides of a point.
  const bool is_smooth = !any_node(integrand, [](const Expr& node) {
    return node.is(fn::abs) || node.is(fn::choose) ||
           (node.is_exp() && denominator(node.exponent()).has_symbols());
  });
  if (depends_on(integrand, scale_.variable) || !is_smooth)
    throw Undecided{};
  Series result;
  std::vector<Expr> operands(call.operands().begin(), call.operands().end());
  for (const std::size_t index : {2, 3}) {
    if (!varies(operands[index]))
      continue;
    const auto bound = arithmetic_.split(expand(operands[index]));
    if (!bound)
      throw Undecided{};
    operands[index] = bound->constant.formula();
    for_each_node(integrand, [&](const Expr& node) {
      if (node.is_power() && !node.exponent().is_integer() && !node.is_exp())
        if (oracle_.is_zero(coefficient_of(substitute(node.base(), call.operand(1), operands[index]))))
          throw Undecided{};
    });
    result = arithmetic_.add(result,
                             scaled(integral_from(integrand, call.operand(1), *bound), index == 2 ? -1 : 1));
  }
  return arithmetic_.add(result, Series::monomial(coefficient_of(rebuild(call, operands))));
}

/// By implicit differentiation, which divides by 0 unless the root is simple and so analytic.
Series Expander::implicit_root(const Expr& call) {
  const bool has_pieces = any_node(call.operand(0), [](const Expr& node) {
    return node.is_call() && (node.function().partial == nullptr ||
                              is_any(node, {&fn::floor, &fn::ceil, &fn::modulo, &fn::sign, &fn::arctan2}));
  });
  if (has_pieces || scale_.fastest.front() != scale_.variable || varies(call.operand(2)) ||
      varies(call.operand(3)))
    throw Undecided{};
  const Expr w = fresh_symbol("w");
  const Expr root = substitute(call, scale_.variable, 1 / w);
  if (!root.is(fn::root_of))
    throw Undecided{};
  const Expr at_start = substitute(root, w, 0);
  // The root is a symbol of its own, so that the derivatives stay rational functions.
  const Expr& y = root.operand(1);
  const Expr slope = -diff(root.operand(0), w) / diff(root.operand(0), y);
  Expr derivative = y;
  return Arithmetic(oracle_, std::max<std::size_t>(arithmetic_.terms(), 2))
      .compose(Series::monomial(1, 1), [&](std::int64_t k) {
        if (k > 0)
          derivative = cancel((diff(derivative, w) + diff(derivative, y) * slope) / k);
        if (k == 1 &&
            oracle_.is_zero(coefficient_of(substitute(diff(root.operand(0), y), {w, y}, {0, at_start}))))
          throw Undecided{};
        return coefficient_of(substitute(derivative, {w, y}, {0, at_start}));
      });
}

Series Expander::of_call(const Expr& call) {
  if (call.is(fn::definite_integral))
    return definite_integral(call);
  if (call.is(fn::root_of))
    return implicit_root(call);
  if (call.function().binding != Binding::None || (call.operands().size() != 1 && !call.is(fn::polygamma)))
    throw Undecided{};
  const Series argument = expand(call.operands().back());
  if (call.is(fn::ln)) {
    check_branch(call.operand(0));
    return logarithm(argument);
  }
  const auto parts = arithmetic_.split(argument);
  if (!parts)
    return asymptotic(call, argument);
  if (is_any(call, {&fn::sin, &fn::cos, &fn::sinh, &fn::cosh}))
    return wave(call.function(), *parts);
  if (is_any(call, {&fn::tan, &fn::tanh}))
    return tangent(call, *parts);
  if (is_any(call, {&fn::arcsin, &fn::arcsinh, &fn::arccosh}) && !oracle_.is_real(parts->constant.formula()))
    return by_derivatives(call, *parts);
  if (is_any(call, {&fn::arcsin, &fn::arctan, &fn::arcsinh, &fn::arccosh, &fn::arctanh, &fn::erf, &fn::erfi,
                    &fn::Ei, &fn::Si, &fn::Ci, &tame::entire_Ei, &tame::entire_Ci})) {
    const Expr z = fresh_symbol("z");
    return arithmetic_.add(Series::monomial(coefficient_of(call.function()(parts->constant.formula()))),
                           integral_from(call.function().partial({call.function(), {z}}, 0), z, *parts));
  }
  if (call.is(fn::zeta) && parts->constant.is_one()) {
    // The coefficients beyond Euler's constant have no names.
    const Series constant = Arithmetic(oracle_, 1).compose(parts->small, [](std::int64_t) {
      return coefficient_of(-fn::digamma(1));
    });
    return arithmetic_.add(arithmetic_.power(parts->small, -1), constant);
  }
  if (tame::is_tame(call) || is_any(call, {&fn::gamma, &fn::digamma, &fn::polygamma, &fn::zeta}))
    return by_derivatives(call, *parts);
  if (call.function().definition != nullptr)
    return expand(call.function().definition(application(call)));
  throw Undecided{};
}

} // namespace flx::series
