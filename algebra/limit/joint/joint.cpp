#include "algebra/limit/joint/methods.hpp"

#include "algebra/limit/approach.hpp"
#include "algebra/limit/germ.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/simplify/simplify.hpp"
#include "algebra/solve/formulas.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

namespace flx {
namespace asymptotic {

std::vector<int> Coordinate::directions() const {
  if (point.is_infinite())
    return {is_positive(point) ? 1 : -1};
  return side == Side::Both ? std::vector{1, -1} : std::vector{side == Side::Right ? 1 : -1};
}

} // namespace asymptotic

namespace {

using namespace asymptotic;

bool fails_on_side(const Expr& condition, const Coordinate& coordinate, int direction) {
  try {
    Parameters parameters;
    return one_sided_limit(fn::choose(condition, 1, 0), coordinate.variable, coordinate.point, direction,
                           parameters)
        .is_zero();
  } catch (const series::Undecided&) {
    return false;
  } catch (const NoValue&) {
    return false;
  } catch (const MathError&) {
    return false;
  }
}

/// Keeps a coordinate to the side on which a domain lies.
void narrow(Coordinate& coordinate, const Expr& domain) {
  for (const Expr& part : conjuncts_of(domain)) {
    if (coordinate.point.is_infinite() || !(part.is(fn::less) || part.is(fn::less_equal)) ||
        free_symbols(part) != std::vector{coordinate.variable})
      continue;
    for (const int direction : {1, -1})
      if (coordinate.side == Side::Both && fails_on_side(part, coordinate, direction)) {
        coordinate.side = direction > 0 ? Side::Left : Side::Right;
        coordinate.may_arrive =
            solving::value_at(part, coordinate.variable, coordinate.point) != truth(false);
      }
  }
}

std::optional<Expr> limit_in_reals(const Expr& formula, Coordinates coordinates) {
  constexpr std::uint64_t steps = 10'000'000;
  const bool has_domain = formula.is(fn::choose) && formula.operand(2).is(fn::undefined);
  for (Coordinate& coordinate : coordinates)
    narrow(coordinate, has_domain ? formula.operand(0) : truth(true));
  const auto value = within_budget(
      steps, [&] { return limit_by_parts(has_domain ? formula.operand(1) : formula, coordinates); });
  return within_budget(steps, [&]() -> std::optional<Expr> {
    if (value)
      return is_approachable(formula, coordinates) ? std::optional(simplify(*value)) : std::nullopt;
    compare_paths(formula, coordinates);
    return std::nullopt;
  });
}

} // namespace

std::optional<Expr> joint_limit(const Expr& formula, List<Approach> approaches) {
  Coordinates coordinates;
  Expr in_reals = formula;
  for (const auto& [variable, point, side] : approaches) {
    if (point.is_infinite() && !is_positive(point) && !is_negative(point))
      return std::nullopt;
    if (point.is_infinite() || side != Side::Both || (is_real(variable) && !is_imaginary(point))) {
      coordinates.push_back({{variable, point, side}, !point.is_infinite() && side == Side::Both});
      continue;
    }
    const Expr across = fresh_symbol("x");
    const Expr up = fresh_symbol("y");
    in_reals = substitute(in_reals, variable, point + across + imaginary_unit() * up);
    coordinates.insert(coordinates.end(), {{{across, 0}}, {{up, 0}}});
  }
  const auto value = limit_in_reals(in_reals, coordinates);
  return value ? std::optional(with_decimals_of(formula, *value)) : std::nullopt;
}

} // namespace flx
