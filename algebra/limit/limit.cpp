#include "algebra/limit/limit.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/limit/approach.hpp"
#include "algebra/limit/germ.hpp"
#include "algebra/limit/root.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/simplify/signs.hpp"
#include "algebra/simplify/simplify.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/shape.hpp"

#include "algebra/solve/inverse_calculus.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

using namespace asymptotic;
using series::Undecided;

constexpr std::uint64_t steps = 20'000'000;
constexpr int most_questions = 5;

struct Problem {
  Expr formula;
  Expr x;
  Expr point;
  Side side;
  std::vector<Assumption> assumptions;
  int questions = 0;

  Problem at(const Root& root) const {
    Problem special{root.put_in(formula), x, root.put_in(point), side, {}, questions + 1};
    for (const auto& [assumed, sign] : assumptions)
      special.assumptions.push_back({root.put_in(assumed), sign});
    return special;
  }
};

Expr solve(const Problem& problem);

/// Solves a special case, whose exceptions are restated for the whole problem.
Expr solve_case(const Problem& special, FunctionRef<Expr(const Expr&)> restated) {
  Expr value;
  std::vector<Expr> exceptions;
  {
    const Assumptions assumptions;
    value = solve(special);
    exceptions = assumptions.exceptions();
  }
  for (const Expr& exception : exceptions)
    assume_not(restated(exception));
  return value;
}

Expr solve_at(const Problem& problem, const Root& root) {
  return solve_case(problem.at(root), [&](const Expr& exception) {
    return all_of({root.condition, exception});
  });
}

/// Where the question bounds one parameter by a number, a symbol with that range takes its place, so that all
/// reasoning knows of it.
Expr solve_assuming(Problem problem, const Expr& question, int sign) {
  problem.assumptions.push_back({question, sign});
  const auto root = root_of(question);
  const auto line = root ? as_linear(question, root->parameter) : std::nullopt;
  if (!line || !line->slope.is_number() || !root->value.is_number()) {
    ++problem.questions;
    return solve(problem);
  }
  const Symbol& parameter = root->parameter.symbol();
  Range range = parameter.range;
  (sign == line->slope.number().sign() ? range.lower : range.upper) = Bound{root->value.number(), false};
  const Expr narrowed = fresh_symbol(parameter.name, range);
  const auto widened = [&](const Expr& formula) { return substitute(formula, narrowed, root->parameter); };
  return widened(solve_case(problem.at({root->parameter, narrowed, truth(true)}), widened));
}

/// A limit, or nothing where it is proved that there is none.
using Outcome = std::optional<Expr>;

Outcome outcome_of(FunctionRef<Expr()> work) {
  try {
    return work();
  } catch (const MathError&) {
    return std::nullopt;
  }
}

Expr choose_between(const Expr& condition, const Outcome& then, const Outcome& otherwise) {
  const auto take = [](const Outcome& outcome) {
    if (!outcome)
      throw_undefined("There is no limit.");
    return *outcome;
  };
  return choose_lazily(
      condition, [&] { return take(then); }, [&] { return take(otherwise); });
}

bool agree(const Outcome& a, const Outcome& b) {
  if (!a || !b)
    return !a && !b;
  return a == b || (!a->is(fn::choose) && !b->is(fn::choose) && same_limit(*a, *b));
}

Expr join_sides(const Expr& left, const Expr& right) {
  if (same_limit(left, right))
    return right;
  if (different_limits(left, right))
    throw_undefined("There is no limit: the limits from the left and from the right differ.");
  if (is_constant(left - right))
    throw Undecided{};
  const auto root = root_of(left - right);
  return choose_between(root ? root->condition : fn::equal(left, right), right, std::nullopt);
}

Expr generic_limit(const Problem& problem, Parameters& parameters) {
  const Expr& point = problem.point;
  std::vector<Expr> values;
  for (const int direction : {-1, 1}) {
    const bool is_asked = point.is_infinite() ? (direction < 0) == is_positive(point)
                                              : problem.side != (direction < 0 ? Side::Right : Side::Left);
    try {
      if (is_asked)
        values.push_back(simplify(one_sided_limit(problem.formula, problem.x, point, direction, parameters)));
    } catch (const NoValue&) {
      continue;
    }
  }
  if (values.empty())
    throw_undefined("There is no limit: the formula has no value on the way to this point.");
  return join_sides(values.front(), values.back());
}

/// Where a parameter makes a divisor 0, the generic answer must be right or have no value. If the parameter
/// is in the point, a finite limit there is given too: that of `sin(t)/t` at `x` is meant to hold at 0.
/// What is not settled here is left to the caller as an assumption.
Expr corrected_at_roots(const Problem& problem, const Expr& generic, const std::vector<Expr>& divisors) {
  const auto is_power_of_zero = [](const Expr& node) { return node.is_power() && node.base().is_zero(); };
  Expr result = generic;
  for (const Expr& divisor : divisors) {
    const auto root = root_of(divisor);
    const std::vector<Expr> symbols = free_symbols(divisor);
    if (!root &&
        std::none_of(symbols.begin(), symbols.end(), [&](const Expr& s) { return depends_on(generic, s); }))
      result = choose_between(fn::not_equal(divisor, 0), result, std::nullopt);
    if (!root)
      assume_nonzero(divisor);
    if (!root || !outcome_of([&] { return root->put_in(problem.formula); }))
      continue;
    const Outcome claimed = outcome_of([&] { return root->put_in(generic); });
    if (!claimed)
      assume_nonzero(divisor);
    else if (any_node(*claimed, is_power_of_zero))
      assume_regular(generic);
    if (claimed ? any_node(*claimed, is_power_of_zero) : !depends_on(problem.point, root->parameter))
      continue;
    Outcome special;
    try {
      special = outcome_of([&] { return solve_at(problem, *root); });
    } catch (const Undecided&) {
      if (claimed)
        throw;
    }
    if (claimed ? !agree(claimed, special) : special && !special->is_infinite() && !special->is(fn::choose))
      result = choose_between(root->condition, special, result);
  }
  return result;
}

Expr by_cases(const Problem& problem, const Expr& question) {
  const unsigned signs = provable_signs(question);
  const auto on_side = [&](int sign) {
    return outcome_of([&] { return solve_assuming(problem, question, sign); });
  };
  const bool may_be_positive = (signs & may_be::positive) != 0;
  const Outcome above = on_side(may_be_positive ? 1 : -1);
  const Outcome below = may_be_positive && (signs & may_be::negative) != 0 ? on_side(-1) : above;
  // `a > 1` reads better than `a - 1 > 0`.
  const Expr offset = question.terms().front().is_number() ? question.terms().front() : 0;
  const Expr left = question - offset;
  const auto sides = [&](const Function& order) {
    return outcome_of(
        [&] { return choose_between(order(-offset, left), above, agree(above, below) ? above : below); });
  };
  if ((signs & may_be::zero) == 0)
    return choose_between(truth(true), sides(fn::less), std::nullopt);
  const auto root = root_of(question);
  if (!root)
    throw Undecided{};
  const Outcome between = outcome_of([&] { return solve_at(problem, *root); });
  const auto extends = [&](const Outcome& side) {
    return agree(side ? outcome_of([&] { return root->put_in(*side); }) : side, between);
  };
  if (extends(below) || extends(above))
    return choose_between(truth(true), sides(extends(below) ? fn::less : fn::less_equal), std::nullopt);
  return choose_between(root->condition, between, sides(fn::less));
}

Expr solve(const Problem& problem) {
  if (!depends_on(problem.formula, problem.x))
    return problem.formula;
  if (problem.questions > most_questions)
    throw Undecided{};
  Parameters parameters(problem.assumptions);
  Expr generic;
  try {
    generic = generic_limit(problem, parameters);
  } catch (const Undecided& undecided) {
    if (const auto value = value_if_continuous(problem.formula, problem.x, problem.point)) {
      for (const Expr& gap : singularities(problem.formula))
        assume_not(
            outcome_of([&] { return substitute(gap, problem.x, problem.point); }).value_or(truth(false)));
      return *value;
    }
    if (!undecided.question)
      throw;
    return by_cases(problem, *undecided.question);
  }
  return corrected_at_roots(problem, generic, parameters.taken_as_nonzero());
}

/// For a formula that varies only through the growing upper bound of one sum, product or integral.
std::optional<Expr> limit_of_accumulation(const Expr& formula, const Expr& x) {
  std::optional<Expr> found;
  for_each_node(formula, [&](const Expr& node) {
    if ((node.is(fn::summation) || node.is(fn::multiplication) || node.is(fn::definite_integral)) &&
        !depends_on(node.operand(0), x) && !depends_on(node.operand(2), x) &&
        (node.operand(3) - x).is_integer())
      found = node;
  });
  const Expr total = fresh_symbol("s");
  const Expr outer = found ? substitute(formula, *found, total) : formula;
  if (depends_on(outer, x))
    return std::nullopt;
  if (outer == total)
    return substitute(formula, x, infinity());
  const Outcome whole = outcome_of([&] { return substitute(*found, x, infinity()); });
  if (!whole || whole->is(fn::choose) || whole->is(found->function()))
    return std::nullopt;
  if (!whole->is_infinite())
    return value_if_continuous(outer, total, *whole);
  return outcome_of([&] { return solve({outer, total, *whole, Side::Both, {}}); });
}

/// In the plane, two sides speak for all directions only if the formula is a quotient of analytic ones.
bool is_meromorphic_at(const Expr& formula, const Expr& x, const Expr& point) {
  return !any_node(formula, [&](const Expr& node) {
    if (!depends_on(node, x) || !(node.is_call() || !node.exponent().is_integer()))
      return false;
    if (node.is_exp() || node.is(fn::sin) || node.is(fn::cos) || node.is(fn::tan) || node.is(fn::sinh) ||
        node.is(fn::cosh) || node.is(fn::tanh) || node.is(fn::gamma))
      return !value_if_continuous(node.operands().back(), x, point);
    const auto at =
        node.is(fn::ln) || node.is_power() ? value_if_continuous(node.operand(0), x, point) : std::nullopt;
    return !at || !(is_positive(*at) || is_imaginary(*at));
  });
}

void require_same_from_above_and_below(const Expr& formula, const Expr& x, const Expr& point,
                                       const Expr& value) {
  const Expr height = fresh_symbol("y");
  const Outcome upright =
      outcome_of([&] { return substitute(formula, x, point + imaginary_unit() * height); });
  if (upright && is_constant(value) && different_limits(value, solve({*upright, height, 0, Side::Both, {}})))
    throw_undefined("There is no limit: it depends on the direction in the complex plane.");
}

} // namespace

std::optional<Expr> limit(const Expr& formula, const Expr& x, const Expr& point, Side side) {
  if (point.is_infinite() && !is_positive(point) && !is_negative(point))
    return std::nullopt;
  return within_budget(steps, [&]() -> std::optional<Expr> {
    try {
      const Expr value =
          with_decimals_of(formula, with_decimals_of(point, solve({formula, x, point, side, {}})));
      const bool in_plane =
          !point.is_infinite() && side == Side::Both && (!is_real(x) || is_imaginary(point));
      if (!in_plane || (!value.is_infinite() && is_meromorphic_at(formula, x, point)))
        return value;
      // `sqrt(x^2)` has become `|x|` for a real symbol, which is another function off the real line.
      if (!value.is_infinite() &&
          !(is_real(x) && any_node(formula, [](const Expr& e) { return e.is(fn::abs); })))
        require_same_from_above_and_below(formula, x, point, value);
      return std::nullopt;
    } catch (const Undecided&) {
    }
    if (auto value = limit_through_inverse(formula, x, point, side))
      return value;
    try {
      return point.is(Constant::Infinity) ? limit_of_accumulation(formula, x) : std::nullopt;
    } catch (const Undecided&) {
      return std::nullopt;
    }
  });
}

} // namespace flx
