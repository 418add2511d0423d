#include "runtime/expr/pointwise.hpp"

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/expansion.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

/// The answer depends on a condition on the parameters.
struct Undecided {
  Expr condition;
};

/// No one smooth formula is in force all around the point.
struct AtJoint {};

Expr slope(const Expr& formula, const Expr& x, const Expr& point, CaseOracle holds);

/// The formula without its choices, as it is around a point. With no variables, that is just its value.
class PieceInForce {
public:
  explicit PieceInForce(CaseOracle holds, Placement point = {}) : holds_(holds), point_(std::move(point)) {}

  Expr operator()(const Expr& node) {
    if (!node.has_symbols() && !node.is(fn::slope_at) && !node.is(fn::undefined))
      return node;
    if (const Expr* known = done_.find(node))
      return *known;
    spend();
    return done_.set(node, piece_of(node));
  }

private:
  bool varies(const Expr& node) const {
    return std::any_of(point_.symbols.begin(), point_.symbols.end(),
                       [&](const Expr& variable) { return depends_on(node, variable); });
  }

  void require_nonzero(const Expr& quantity) const {
    if (varies(quantity) && vanishes(point_.on(quantity), holds_))
      throw AtJoint{};
  }

  bool ask(const Expr& condition) const { return is_so(condition, holds_); }

  Expr piece_of(const Expr& node) {
    if (node.is(fn::undefined))
      throw_undefined("There is no derivative here, as the function has no value.");
    if (node.is(fn::choose))
      return (*this)(node.operand(is_true(node.operand(0)) ? 1 : 2));
    if (node.is(fn::min) || node.is(fn::max) || node.is(fn::modulo))
      return (*this)(node.function().definition(application(node)));
    if (node.is(fn::slope_at))
      return of_slope(node.operand(0), node.operand(1), (*this)(node.operand(2)));
    if (node.is_call() && node.function().binding != Binding::None)
      return node;
    const Expr inner = map_operands(node, [&](const Expr& operand) { return (*this)(operand); });
    if (inner != node)
      return (*this)(inner);
    if (node.is_power() && node.base().is_zero() && !varies(node) && is_real(node.exponent()))
      return pow(0, sign_of(node.exponent(), holds_));
    if ((node.is(fn::floor) || node.is(fn::ceil)) && !varies(node) &&
        is_known(fn::in_integers(node.operand(0)), true))
      return node.operand(0);
    if (node.is_call())
      check_call(node);
    else if (node.is_power() && !node.exponent().is_integer())
      check_radicand(node.base());
    return node;
  }

  void check_radicand(const Expr& base) const {
    require_nonzero(base);
    // It may cross the branch cut.
    if (varies(base) && !is_real(base) && is_negative(point_.on(base)))
      throw AtJoint{};
  }

  void check_call(const Expr& call) {
    if (call.is(fn::abs) || call.is(fn::sign) || call.is(fn::root))
      require_nonzero(call.operands().back());
    if ((call.is(fn::floor) || call.is(fn::ceil)) && varies(call) &&
        ask(fn::in_integers(point_.on(call.operand(0)))))
      throw AtJoint{};
    if (call.is(fn::arctan2) && ask(fn::less_equal(point_.on(call.operand(1)), 0)))
      require_nonzero(call.operand(0));
    // A series about the end of a domain would not show which side is outside.
    const Operands operands = call.operands();
    if (point_.symbols.empty() && call.function().domain != nullptr &&
        std::all_of(operands.begin(), operands.end(), is_real) &&
        is_known(call.function().domain(application(call)), false))
      throw_undefined("There is no derivative here, as the function has no value.");
  }

  /// Whether a condition is known to have this value, without a further case.
  bool is_known(const Expr& condition, bool value) {
    try {
      return is_true(condition) == value;
    } catch (const Undecided&) {
      return false;
    } catch (const NoExpansion&) {
      return false;
    }
  }

  Expr of_slope(const Expr& formula, const Expr& x, const Expr& place) {
    if (!varies(formula) && !varies(place))
      return (*this)(slope(formula, x, place, holds_));
    Placement inner = point_;
    inner.symbols.push_back(x);
    inner.values.push_back(point_.on(place));
    return substitute(diff(PieceInForce(holds_, inner)(formula), x), x, place);
  }

  bool is_true(const Expr& condition) {
    if (condition.is(fn::all) || condition.is(fn::any))
      return is_connective_true(condition);
    if (condition.is(fn::negation))
      return !is_true(condition.operand(0));
    const Expr simple = (*this)(condition);
    if (!simple.is_call())
      return simple.is(Constant::True);
    if (is_relation(simple) && !simple.operand(0).is_infinite() && !simple.operand(1).is_infinite())
      require_nonzero(simple.operand(0) - simple.operand(1));
    const bool here = ask(point_.on(simple));
    if (varies(simple) && (simple.is(fn::in_rationals) || (here && simple.is(fn::in_integers))))
      throw AtJoint{};
    return here;
  }

  /// One operand that settles it all around the point makes the joints of the others harmless.
  bool is_connective_true(const Expr& condition) {
    const bool settling = condition.is(fn::any);
    bool at_joint = false;
    for (const Expr& operand : condition.operands()) {
      try {
        if (is_true(operand) == settling)
          return settling;
      } catch (const AtJoint&) {
        at_joint = true;
      }
    }
    if (at_joint)
      throw AtJoint{};
    return !settling;
  }

  CaseOracle holds_;
  Placement point_;
  ExprMap done_;
};

/// Whether a condition holds for all small `h`.
bool holds_near_zero(const Expr& condition, const Expr& h, CaseOracle holds) {
  if (!depends_on(condition, h))
    return holds(condition);
  if (condition.is(fn::in_integers)) {
    const auto end = limit_at_zero(condition.operand(0), h, holds);
    if (end && !vanishes_near_zero(condition.operand(0) - *end, h, holds))
      return false;
  }
  if (!is_relation(condition))
    throw NoExpansion{};
  const Expr gap = condition.operand(0) - condition.operand(1);
  if (gap.is_infinite())
    throw NoExpansion{};
  if (condition.is(fn::equal) || condition.is(fn::not_equal))
    return vanishes_near_zero(gap, h, holds) == condition.is(fn::equal);
  return sign_near_zero(gap, h, holds) < (condition.is(fn::less) ? 0 : 1);
}

[[noreturn]] void throw_not_smooth() {
  throw_undefined("There is no derivative here: the function jumps or bends.");
}

Expr finite(const Expr& value) {
  if (value.is_infinite())
    throw_undefined("There is no derivative here, as the function is infinite.");
  return value;
}

std::optional<Expr> piece_if_any(const Expr& formula, const Expr& x, const Expr& place, CaseOracle holds) {
  try {
    return finite(PieceInForce(holds)(substitute(formula, x, place)));
  } catch (const MathError&) {
    return std::nullopt;
  }
}

/// If the formula is itself a derivative by `x`, one series on each side often gives all orders at once.
std::optional<Expr> higher_slope(Expr formula, Expr x, const Expr& point, CaseOracle holds) {
  std::int64_t order = 1;
  for (; formula.is(fn::slope_at) && formula.operand(2) == x && !depends_on(formula.operand(0), x); ++order) {
    x = formula.operand(1);
    formula = Expr(formula.operand(0));
  }
  if (order == 1 || any_node(formula, [](const Expr& node) { return node.is(fn::in_rationals); }))
    return std::nullopt;
  std::vector<Expr> agreed{finite(PieceInForce(holds)(substitute(formula, x, point)))};
  const Expr h = fresh_symbol("h", Range::positive());
  const auto holds_beside = [&](const Expr& condition) { return holds_near_zero(condition, h, holds); };
  for (const int side : {1, -1}) {
    const auto piece = piece_if_any(formula, x, point + side * h, holds_beside);
    if (!piece)
      continue;
    const auto coefficients = coefficients_at_zero(*piece, h, order, holds);
    if (!coefficients)
      return std::nullopt;
    for (std::size_t degree = 0; degree < coefficients->size(); ++degree) {
      const Expr coefficient = (degree % 2 == 0 ? 1 : side) * (*coefficients)[degree];
      if (degree == agreed.size())
        agreed.push_back(coefficient);
      else if (!vanishes(coefficient - agreed[degree], holds))
        throw_not_smooth();
    }
  }
  if (agreed.size() == 1)
    throw_not_smooth();
  return agreed.back() * fn::factorial(order);
}

/// The limit of the difference quotient.
Expr slope_by_definition(const Expr& formula, const Expr& x, const Expr& point, CaseOracle holds) {
  if (const auto higher = higher_slope(formula, x, point, holds))
    return *higher;
  const Expr value = finite(PieceInForce(holds)(substitute(formula, x, point)));
  const Expr h = fresh_symbol("h", Range::positive());
  std::vector<Expr> slopes;
  for (const int side : {1, -1}) {
    // Rational and irrational numbers are both dense, so each kind is a way to approach.
    std::optional<Expr> tested;
    for (const bool is_rational : {true, false}) {
      const auto holds_beside = [&](const Expr& condition) {
        if (!condition.is(fn::in_rationals) || !as_linear(condition.operand(0), h) ||
            !depends_on(condition, h) || tested.value_or(condition) != condition)
          return holds_near_zero(condition, h, holds);
        tested = condition;
        return is_rational;
      };
      if (const auto piece = piece_if_any(formula, x, point + side * h, holds_beside)) {
        const auto limit = limit_at_zero((*piece - value) / (side * h), h, holds);
        if (!limit)
          throw_not_smooth();
        slopes.push_back(*limit);
      }
      if (!tested)
        break;
    }
  }
  if (slopes.empty() || !std::all_of(slopes.begin(), slopes.end(), [&](const Expr& other) {
        return vanishes(other - slopes.front(), holds);
      }))
    throw_not_smooth();
  return slopes.front();
}

Expr slope(const Expr& formula, const Expr& x, const Expr& point, CaseOracle holds) {
  try {
    const Expr piece = PieceInForce(holds, {{x}, {point}})(formula);
    // The rules might give a number where the formula has none.
    finite(substitute(piece, x, point));
    return substitute(diff(piece, x), x, point);
  } catch (const AtJoint&) {
    return slope_by_definition(formula, x, point, holds);
  } catch (const MathError&) {
    return slope_by_definition(formula, x, point, holds);
  }
}

Expr value_or_undefined(FunctionRef<Expr()> compute) {
  try {
    return compute();
  } catch (const MathError&) {
    return hold(fn::undefined, {});
  }
}

bool are_alike(const Expr& a, const Expr& b) {
  if (a == b || a.is(fn::undefined) || b.is(fn::undefined))
    return a == b;
  if (a.is(fn::choose) && b.is(fn::choose) && a.operand(0) == b.operand(0))
    return are_alike(a.operand(1), b.operand(1)) && are_alike(a.operand(2), b.operand(2));
  return !a.is(fn::choose) && !b.is(fn::choose) && decide_zero(a - b).value_or(false);
}

/// A call of `slope_at` with values for some of its parameters.
Expr placed(const Expr& call, const Placement& place) {
  // `x^y` at 0 must not become the constant `x^0`.
  if (!place.symbols.empty())
    place.on(substitute(call.operand(0), call.operand(1), call.operand(2)));
  return hold(fn::slope_at, {place.on(call.operand(0)), call.operand(1), place.on(call.operand(2))});
}

/// With the conditions in `assumed` taken to hold.
Expr slope_by_cases(const Expr& call, const std::vector<Expr>& assumed, int most_cases) {
  const auto holds = [&](const Expr& condition) {
    for (const bool answer : {true, false})
      if (std::find(assumed.begin(), assumed.end(), answer ? condition : logical_not(condition)) !=
          assumed.end())
        return answer;
    throw Undecided{condition};
  };
  Expr open;
  try {
    return slope(call.operand(0), call.operand(1), call.operand(2), holds);
  } catch (const Undecided& undecided) {
    open = undecided.condition.is(fn::not_equal) ? logical_not(undecided.condition) : undecided.condition;
  }
  if (most_cases == 0 || is_constant(open))
    throw NoExpansion{};
  const auto zeros =
      open.is(fn::equal) ? simple_zeros(open.operand(0) - open.operand(1), call.operand(1)) : std::nullopt;
  const auto place = zeros && zeros->size() == 1 ? std::optional(zeros->front()) : std::nullopt;
  const auto assuming = [&](const Expr& condition, const Placement& there) {
    std::vector<Expr> known{condition};
    for (const Expr& earlier : assumed)
      known.push_back(there.on(earlier));
    return value_or_undefined([&] { return slope_by_cases(placed(call, there), known, most_cases - 1); });
  };
  const Expr then = assuming(open, place.value_or(Placement()));
  const Expr otherwise = assuming(logical_not(open), {});
  if (place && !otherwise.is(fn::undefined) &&
      are_alike(then, value_or_undefined([&] { return place->on(otherwise); })))
    return otherwise;
  return fn::choose(place ? place->condition() : open, then, otherwise);
}

std::optional<Expr> attempt(FunctionRef<Expr()> compute) {
  constexpr std::uint64_t steps = 5'000'000;
  try {
    return within_budget(steps, [&] { return std::optional(compute()); });
  } catch (const NoExpansion&) {
    return std::nullopt;
  }
}

} // namespace

constinit const Function fn::slope_at{
    .name = "derivative at",
    .arity = 3,
    .notation = "subs(diff($0, $1), $1, $2)",
    .latex = "\\left.\\frac{d}{d$1}\\left($0\\right)\\right|_{$1=$2}",
    .binding = Binding::Bound,
    .exact =
        [](Application x) {
          const Expr call = hold(x.function, x.arguments);
          return is_constant(call) ? evaluate_slope(call, 0) : std::nullopt;
        },
    .derivative =
        [](Application x, const Expr& variable) {
          return deferred_derivative(hold(x.function, x.arguments), variable);
        },
    .signs = [](Application x) { return is_real(x[0]) && is_real(x[2]) ? may_be::real : may_be::anything; }};

Expr deferred_derivative(const Expr& formula, const Expr& x) {
  if (!depends_on(formula, x))
    return 0;
  const Expr bound = fresh_symbol(x.symbol().name, x.symbol().range);
  return hold(fn::slope_at, {substitute(formula, x, bound), bound, x});
}

std::optional<Expr> evaluate_slope(const Expr& call, int most_cases) {
  return attempt([&] { return slope_by_cases(call, {}, most_cases); });
}

std::optional<Expr> mend_slope(const Expr& slope, const Expr& call, const Expr& condition,
                               const Placement& place, int most_cases) {
  return attempt([&] {
    const Expr exact =
        value_or_undefined([&] { return slope_by_cases(placed(call, place), {condition}, most_cases); });
    return are_alike(exact, value_or_undefined([&] { return place.on(slope); }))
               ? slope
               : fn::choose(condition, exact, slope);
  });
}

} // namespace flx
