#include "algebra/limit/approach.hpp"

#include "algebra/limit/branch_cuts.hpp"
#include "algebra/limit/germ.hpp"
#include "algebra/simplify/simplify.hpp"
#include "algebra/simplify/zero.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/complex_plane.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::asymptotic {
namespace {

using series::Undecided;

[[noreturn]] void throw_oscillates() { throw_undefined("There is no limit: the formula keeps oscillating."); }

/// The limit along the points at which the first phase has an angle.
std::optional<Expr> pinned_limit(const Expr& formula, const Expr& large, const Expr& angle,
                                 Parameters parameters) {
  try {
    Asymptotics asymptotics(large, parameters);
    const Expr value = asymptotics.limit(Germ(asymptotics, angle).of(formula));
    return parameters.oscillates(value) ? std::nullopt : std::optional(value);
  } catch (const Undecided& undecided) {
    if (undecided.question)
      throw;
    return std::nullopt;
  } catch (const NoValue&) {
    return std::nullopt;
  }
}

/// A continuous phase that grows passes every angle again and again, so two angles with unlike limits show
/// that there is none.
bool has_unlike_sublimits(const Expr& formula, const Expr& large, const Parameters& parameters) {
  std::vector<Expr> found;
  for (const Rational& turn : {Rational(1, 2), Rational(3, 2), Rational(0), Rational(1), Rational(1, 4),
                               Rational(3, 4), Rational(1, 3), Rational(1, 7)})
    if (const auto value = pinned_limit(formula, large, turn * pi(), parameters)) {
      if (std::any_of(found.begin(), found.end(), [&](const Expr& other) {
            return different_limits(*value, other) ||
                   (!value->is_infinite() && is_real(*value - other) && has_free_symbols(*value - other) &&
                    parameters.sign(*value - other) != 0);
          }))
        return true;
      found.push_back(*value);
    }
  return false;
}

Expr limit_at_infinity(const Expr& formula, const Expr& large, Parameters& parameters) {
  const Parameters untouched = parameters;
  Asymptotics asymptotics(large, parameters);
  Germ germ(asymptotics);
  bool is_uniform = false;
  try {
    Expr value = asymptotics.limit(germ.of(formula));
    if (parameters.oscillates(value))
      value = simplify(value);
    if (!parameters.oscillates(value))
      return value;
    is_uniform = true;
  } catch (const Undecided& undecided) {
    if (undecided.question)
      throw;
  }
  if (!germ.first_phase())
    throw Undecided{};
  // Whole multiples of a rational angle come close to every angle, and do not hit them.
  const auto phase = as_linear(*germ.first_phase(), large);
  const bool is_dense =
      is_uniform && phase && phase->slope.is_number() && !any_node(formula, [](const Expr& node) {
        return node.is(fn::floor) || node.is(fn::ceil) || node.is(fn::modulo) || node.is(fn::choose) ||
               node.is(fn::sign);
      });
  if (!large.symbol().range.integer || is_dense) {
    if (asymptotics.leading(*germ.first_phase()).coefficient.has_symbols())
      asymptotics.sign(*germ.first_phase());
    if (has_unlike_sublimits(formula, large, untouched))
      throw_oscillates();
  }
  throw Undecided{};
}

/// The number of residue classes on which signs and waves in a whole variable are constant.
std::int64_t period_in(const Expr& formula, const Expr& n) {
  constexpr std::int64_t longest = 24;
  Rational period = 1;
  for_each_node(formula, [&](const Expr& node) {
    std::optional<Linear> turns;
    if (node.is_power() && is_negative(node.base()))
      turns = as_linear(node.exponent() / 2, n);
    else if (node.is(fn::sin) || node.is(fn::cos) || node.is(fn::tan))
      turns = as_linear(node.operand(0) / (2 * pi()), n);
    else if (node.is(fn::floor) || node.is(fn::ceil))
      turns = as_linear(node.operand(0), n);
    else if (node.is(fn::modulo) || node.is(fn::even))
      turns = as_linear(node.operands().back() / (node.is(fn::even) ? 2 : node.operand(0)), n);
    if (turns && turns->slope.is_number())
      period = lcm(period, turns->slope.number().denominator());
  });
  return period <= longest ? *period.to_int() : 1;
}

/// Takes `(-1)^n` out of the powers of negative numbers, so that a residue class settles it.
Expr with_signs_apart(const Expr& formula) {
  return transform(formula, [](const Expr& node) {
    if (node.is_power() && is_negative(node.base()) && node.base() != -1 &&
        is_integer_valued(node.exponent()))
      return pow(-1, node.exponent()) * pow(-node.base(), node.exponent());
    if (node.is(fn::modulo) || node.is(fn::even))
      return node.function().definition(application(node));
    const bool is_periodic =
        node.is(fn::sin) || node.is(fn::cos) || node.is(fn::tan) || node.is(fn::floor) || node.is(fn::ceil);
    return is_periodic ? node.function()(multiply_out(node.operand(0))) : node;
  });
}

Expr limit_of_sequence(const Expr& formula, const Expr& n, Parameters& parameters) {
  const std::int64_t period = period_in(formula, n);
  std::vector<Expr> values;
  for (std::int64_t residue = 0; residue < period; ++residue) {
    const Expr part =
        with_signs_apart(with_signs_apart(along(formula, n, infinity(), -1, period * n + residue)));
    values.push_back(limit_at_infinity(part, n, parameters));
    if (different_limits(values.front(), values.back()))
      throw_oscillates();
  }
  if (!std::all_of(values.begin(), values.end(),
                   [&](const Expr& value) { return same_limit(value, values.front()); }))
    throw Undecided{};
  return values.front();
}

/// `a - |a|` is not 0 at some samples, and yet is on a whole half-line.
bool is_generically_nonzero(const Expr& formula) {
  return is_nonzero(formula) || (is_nonzero_somewhere(formula) &&
                                 !(formula.is_sum() && any_node(formula, [](const Expr& node) {
                                     return node.is(fn::abs) || (node.base().is_power() && node.is_power());
                                   })));
}

/// Whether an operand that is not real may come to a branch cut, of the node or of its definition.
bool may_cross_cut(const Expr& node, const Expr& x, const Expr& point) {
  if (const auto operand = branching_operand(node))
    return depends_on(*operand, x) && !is_real(*operand) &&
           may_lie_on_cut(node, substitute(*operand, x, point));
  if (!node.is_call() || node.function().definition == nullptr)
    return false;
  const Operands operands = node.operands();
  const auto plane = fn::complex_plane();
  const bool has_branch =
      operands.size() > 1 && std::find(plane.begin(), plane.end(), &node.function()) != plane.end();
  return (has_branch || !std::all_of(operands.begin(), operands.end(), is_real)) &&
         !value_if_continuous(node.function().definition(application(node)), x, point);
}

} // namespace

Expr along(const Expr& formula, const Expr& x, const Expr& point, int direction, const Expr& large) {
  try {
    return substitute(formula, x, point.is_infinite() ? -direction * large : point + direction / large);
  } catch (const MathError&) {
    throw NoValue{};
  }
}

Expr one_sided_limit(const Expr& formula, const Expr& x, const Expr& point, int direction,
                     Parameters& parameters) {
  Range range = Range::positive();
  range.integer = point.is_infinite() && x.symbol().range.integer;
  const Expr large = fresh_symbol("t", range);
  const Expr moved = along(formula, x, point, direction, large);
  return range.integer ? limit_of_sequence(moved, large, parameters)
                       : limit_at_infinity(moved, large, parameters);
}

std::optional<Expr> value_if_continuous(const Expr& formula, const Expr& x, const Expr& point) {
  if (point.is_infinite())
    return std::nullopt;
  const auto may_jump = [&](const Expr& node) {
    if (!depends_on(node, x))
      return false;
    if (may_cross_cut(node, x, point))
      return true;
    if (node.is_power() && !node.is_exp() && !(node.exponent().is_number() && is_positive(node.exponent())))
      return !is_generically_nonzero(substitute(node.base(), x, point));
    if (!node.is_call() || node.function().is_condition ||
        (node.is(fn::choose) && node.operand(2).is(fn::undefined)))
      return false;
    return node.is(fn::floor) || node.is(fn::ceil) || node.is(fn::modulo) || node.is(fn::sign) ||
           node.is(fn::arctan2) ||
           (node.function().partial == nullptr && !node.is(fn::min) && !node.is(fn::max));
  };
  try {
    return any_node(formula, may_jump) ? std::nullopt : std::optional(substitute(formula, x, point));
  } catch (const MathError&) {
    return std::nullopt;
  }
}

bool same_limit(const Expr& a, const Expr& b) {
  return a == b || (!a.is_infinite() && !b.is_infinite() && proves_zero(a - b));
}

bool different_limits(const Expr& a, const Expr& b) {
  if (a.is_infinite() && b.is_infinite())
    return different_limits(substitute(a, infinity(), 1), substitute(b, infinity(), 1));
  return a.is_infinite() || b.is_infinite() || decide_zero(a - b) == false;
}

} // namespace flx::asymptotic
